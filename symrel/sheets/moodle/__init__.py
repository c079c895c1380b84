"""A question bank for Moodle: `fields` says how each part is asked, `markup` and `cloze` write it, `bank` collects it."""
