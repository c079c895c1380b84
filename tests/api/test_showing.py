import re

import pytest

from symrel.jobs.exercises import ShowProblem
from symrel.problems.source import ExerciseSource

OWN = """\
title: Shares
statement: Two fans and a pump.
model: {kind: parts_list, parts: {"<b>fan": {count: 2, mtbf: 100 h}, pump: {count: 1, mtbf: 50 h}}}
parts: [{ask: shares}]
"""


def grid_of(name, part):
    parts = ShowProblem(name, ExerciseSource(texts=(("own", OWN),))).run().parts
    return next(each.grid for each in parts if each.id == part)


def bare(headings):
    return [re.sub(r"<[^>]*>|\s", "", heading) for heading in headings]


@pytest.mark.parametrize(
    ("name", "part", "rows", "columns"),
    [
        ("book/08-survivors", "a", ["0h", "100h", "200h", "300h"], ["1"]),
        ("book/08-survivors", "b", ["0h–100h", "100h–200h", "200h–300h"], ["1"]),
        ("book/16-discrete-chain", "a", ["1", "2"], ["1", "2"]),
        ("book/25-parts-count", "e", ["MCL", "MDV", "UTR"], ["1"]),
        ("book/28-fmeca", "b", ["F1"], ["750h", "1500h", "3000h", "4000h"]),
        ("own", "a", ["&lt;b&gt;fan", "pump"], ["1"]),
    ],
)
def test_a_grid_says_what_its_cells_stand_for(name, part, rows, columns):
    grid = grid_of(name, part)
    assert (bare(grid.rows), bare(grid.columns)) == (rows, columns)


def test_a_part_without_hints_offers_none(monkeypatch):
    job = ShowProblem("appendix/14", ExerciseSource())
    assert all(part.hinted for part in job.run().parts)
    monkeypatch.setattr("symrel.jobs.work.showing.has_hints", lambda _task, _others: False)
    assert not any(part.hinted for part in job.run().parts)
