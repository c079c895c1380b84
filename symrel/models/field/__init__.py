"""Models made of field data: parts lists, failure logs and risk worksheets."""
