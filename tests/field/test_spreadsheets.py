"""A cell is what its owner sees, and nothing that could change a result is dropped without a word."""

import datetime
import math

import openpyxl
import pytest
from helpers import run

import symrel
from symrel.messages import InputError
from symrel.problems.roster import read_roster

PARTS = "name,count,mtbf (h)\nA,2,4000\nB,1,2000\n"
FAILURES = (152, 312, 416)


def saved(tmp_path, text):
    (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
    return path


def workbook(tmp_path, rows, formats=(), merged=(), second=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, code in dict(formats).items():
        book.active[cell].number_format = code
    for span in merged:
        book.active.merge_cells(span)
    for row in second:
        (book["More"] if "More" in book else book.create_sheet("More")).append(row)
    book.save(path := tmp_path / "table.xlsx")
    return path


def hourly(path, quantity="failure-rate"):
    result = symrel.load(path).derive(quantity)._result
    return float(result.value * result.unit.scale)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(
            (f"λ ({unit})", "2")
            for unit in ("10-6/h", "10^-6/h", "10⁻⁶ h⁻¹", "x10−6 /h", "1E-6/h", "E-06/h", "10-6 h-1")
        ),
        *((f"rate [{unit}]", "2") for unit in ("FPMH", "/10^6 h", "failures per 10⁶ hours", "per million hours")),
        ("FPMH", "2"),
        ("FIT", "2000"),
        ("Failure rate in FIT", "2000"),
        ("λ 10-6/h", "2"),
        ("Failure rate per million hours", "2"),
        ("rate (%/1000 h)", "0.2"),
        ("rate (%/1000 h)", "0.2%"),
        ("rate (/1000 h)", "0.2 %"),
        ("rate/year", "0.01752"),
        ("rate", "2x10-6"),
        ("rate", "2×10⁻⁶ /h"),
        ("rate (FIT)", "2 FPMH"),
        ("rate", "0.002 per 1000 h"),
    ],
)
def test_rates_in_the_units_of_handbooks(tmp_path, heading, cell):
    assert hourly(saved(tmp_path, f"name,count,{heading}\nA,1,{cell}")) == pytest.approx(2e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,count,rate (per 106 h)\nA,1,2", "not a unit that fits"),
        ("name,count,mtbf (103 h)\nA,1,2", "not a unit that fits"),
        ("name,count,rate %\nA,1,2", "not a unit that fits"),
        ("name,count,rate\nA,1,10-6", "is not a number"),
        ("name,count,mtbf\nA,1,20%", "is not a number"),
        ("name,count,mtbf,mttr (days)\nA,1,2,1:30", "does not fit the unit"),
        ("name,count,mtbf (h)\n,-,days\nA,1,2", "two units"),
        ("unit,time,censor\nA,5,1", "1 may mean a failure or none"),
        ("unit,time,event,censored\nA,5,failure,1", "both a failure and the end"),
    ],
)
def test_what_can_be_read_in_two_ways_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        symrel.load(saved(tmp_path, text))


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [("MTTR (min)", "1:30", 1.5), ("MTTR (mm:ss)", "1:30", 1.5), ("MTTR", "1:30", 90), ("MTTR (min)", "0:01:30", 1.5)],
)
def test_a_clock_time_follows_its_heading(tmp_path, heading, cell, minutes):
    assert hourly(saved(tmp_path, f"name,count,mtbf,{heading}\nA,1,4400,{cell}"), "mttr") == pytest.approx(minutes / 60)


@pytest.mark.parametrize("row", ["Total system,1,1000", "System total,3,1000", "TOTAL:,,1000", "Soma,,", ",Total,1000"])
def test_a_total_is_left_out_and_named(tmp_path, row):
    derivation = symrel.load(saved(tmp_path, PARTS + row)).derive("mtbf")
    assert derivation.value == 1000
    assert "in line 4" in derivation.text() and "warnings" not in derivation.json()


@pytest.mark.parametrize("name", ["Total station", "System"])
def test_a_row_that_may_be_a_total_counts_with_a_warning(tmp_path, name):
    shown = run("derive", saved(tmp_path, f"{PARTS}{name},1,1000"), "mtbf", "--brief").stdout
    assert "500 h" in shown and f"“{name}” in line 4" in shown


def test_a_row_of_units(tmp_path):
    path = saved(tmp_path, "name,count,rate,mttr\n,-,[10-6/h],min\nA,2,3,90")
    assert (hourly(path), hourly(path, "mttr")) == pytest.approx((6e-6, 1.5))


def test_a_derivation_names_the_columns_that_it_used_and_ignored(tmp_path):
    derivation = symrel.load(saved(tmp_path, "Component,Qty,FIT,Total FIT,Duty cycle\nA,2,11,22,0.5")).derive("mtbf")
    assert [step["reason"] for step in derivation.json()["steps"][1:3]] == [
        "The table is read from the columns “Component”, “Qty”, “FIT”.",
        "These columns are ignored: “Total FIT”, “Duty cycle”.",
    ]
    assert derivation.json()["warnings"] == ["The column “Duty cycle” is ignored, though it may bear on the result."]


def log(heading, failure, end):
    return f"unit,time,{heading}\n" + "".join(f"A,{time},{failure}\n" for time in FAILURES) + f"A,2000,{end}"


@pytest.mark.parametrize(
    "marks", [("censored", 0, 1), ("Suspended", "", "x"), ("F/S", "F", "S"), ("Censor", "F", "C"), ("failed", 1.0, 0.0)]
)
def test_a_censored_time_is_no_failure(tmp_path, marks):
    shape = symrel.load(saved(tmp_path, log(*marks)), set={"T": "2000 h"}).derive("shape").value
    assert shape == pytest.approx(3 / sum(math.log(2000 / time) for time in FAILURES))


def test_an_unknown_flag_in_a_log_gets_a_warning(tmp_path):
    found = symrel.load(saved(tmp_path, log("delta", 1, 0)), set={"T": "2000 h"}).derive("shape")
    assert "“delta” is ignored" in found.json()["warnings"][0]


@pytest.mark.parametrize(
    ("heading", "stored", "code", "quantity", "expected"),
    [
        ("rate (%/1000 h)", 0.02, "0.0%", "failure-rate", 2e-5),
        ("rate (%/1000 h)", 2, '0.0"%"', "failure-rate", 2e-5),
        ("rate (/year)", 0.0876, "0%", "failure-rate", 1e-5),
        ("mtbf", 10, '0" days"', "mtbf", 240),
        ("mtbf (1000 h)", 4400, "0.0,", "mtbf", 4400),
        ("mtbf", 4400.25, "#,##0", "mtbf", 4400.25),
        ("mtbf (min)", datetime.time(1, 30), "h:mm", "mtbf", 1.5 / 60),
        ("mtbf (min)", datetime.time(0, 2), "mm:ss", "mtbf", 2 / 60),
    ],
)
def test_a_cell_is_read_with_its_format(tmp_path, heading, stored, code, quantity, expected):
    path = workbook(tmp_path, [["name", "count", heading], ["A", 1, stored]], {"C2": code})
    assert hourly(path, quantity) == pytest.approx(expected)


def test_a_number_keeps_the_zeros_that_it_shows(tmp_path):
    (student,) = read_roster(workbook(tmp_path, [["number", "name"], [7, "Ana"]], {"A2": "000000"}))
    assert (student.number, student.identity) == ("000007", "7")


def test_a_formula_without_a_value_is_refused_where_it_is_needed(tmp_path):
    rows = [["unit", "time", "note"], ["A", 100, "=B2"], ["A", 300]]
    assert symrel.load(workbook(tmp_path, rows), set={"T": 1000}).derive("shape").value > 0
    for last in (["B", "=400"], ["=A2", "=400"]):
        with pytest.raises(InputError, match=r"xlsx:4: The formula in the column .* has no stored value"):
            symrel.load(workbook(tmp_path, [*rows, last]))


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    rows = [["module", "name", "count", "mtbf"], [None, "rack", 3], ["rack", "A", 1, 100], [None, "B", 1, 100]]
    assert hourly(workbook(tmp_path, rows, merged=["A3:A4"])) == pytest.approx(0.06)


def test_a_second_sheet_of_parts_gets_a_warning(tmp_path):
    rows = [["name", "count", "mtbf"], ["A", 1, 100]]
    assert "[More]" in symrel.load(workbook(tmp_path, rows, second=rows)).derive("mtbf").json()["warnings"][0]
