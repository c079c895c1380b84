import csv
import datetime
import io
import json
import random
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from helpers import MODELS, derive, model, run

import symrel
from symrel.messages import SymrelError

HEADER = "name,count,mtbf,mttr\n"
RATE = 14 / 4400 + 15 / 5400 + 14 / 17400


def results(path, *options):
    found = run("derive", path, "parts-count", "--format", "json", *options)
    assert found.exit_code == 0, found.stderr
    return {result["name"]: result["value"] for result in json.loads(found.stdout)["results"]}


def saved(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "parts.csv").write_bytes(text.encode(encoding))
    return path


def test_the_reference_list():
    found = results(MODELS / "telecontrol.csv")
    assert list(found) == ["failure-rate", "mtbf", "mttr", "efficacy", "availability", "shares"]
    assert [round(found["failure-rate"] * 1e6, 2), round(found["mtbf"], 2), round(found["mttr"], 3)] == [
        6764.19,
        147.84,
        4.941,
    ]
    assert [round(100 * found[name], 2) for name in ("efficacy", "availability")] == [96.66, 96.77]
    assert [share for (share,) in found["shares"]] == pytest.approx(
        [14 / 4400 / RATE, 15 / 5400 / RATE, 14 / 17400 / RATE]
    )


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "MCL,14,4400,6\nMDV,15,5400,4\nUTR,14,17400,4\nTotal,43,,",
        "Relatório\n\nEquipamento;Quantidade;MTBF (horas);MTTR [h]\r\nMCL;14;4.400;6,0\r\n;;;\r\nMDV;15;5.400;4,0\r\nUTR;14;17.400;4,0\r\n",
        HEADER + 'MCL,14,"4,400",6.0\nMDV,15,"5,400.00",4\nUTR,14.0,17 400,4',
        "mttr_min\tPart\tQty\tMTBF in hours\n360\tMCL\t14\t4.4E+03\n240\tMDV\t15\t5400\n240\tUTR\t14\t17400",
        "name,count,MTBF (1000 h),mttr\nMCL,14,4.4,6:00\nMDV,15,5.4,4:00:00\nUTR,14,725 days,4 h",
        "nome;qtd;λ (10^-6/h);mttr\nMCL;14;227,272727273;6\nMDV;15;185,185185185;4\nUTR;14;57,4712643678;4",
        "name,count,failure rate (per million hours),mttr\nMCL,14,227.272727273,6\nMDV,15,185.185185185,4\nUTR,14,57.4712643678,4",
        "NAME,COUNT,MTBF (1000 H),MTTR (HR)\nMCL,14,4.4,6\nMDV,15,5.4,4 H\nUTR,14,725 D,4",
        "NAME,COUNT,FAILURE RATE (1E-6 PER H),MTTR\nMCL,14,227.272727273,6\nMDV,15,185.185185185,4\nUTR,14,57.4712643678,4",
        "name,count,failures,observed,mttr\nMCL,14,10,44000,6\nMDV,15,2,10800,4\nUTR,14,1,17400,4",
        "name,module,count,mtbf,mttr\nMCL,line,2,4400,6\nline,,7,,4\nUTR,Line.,2,17400,\nMDV,,15,5400,4",
        "name,module,count,mtbf,mttr\nMCL,line,14,4400,6\nUTR,line,14,17400,4\nMDV,post,15,5400,4",
        HEADER + "MCL,7,4400,6\nMCL,7,4400,6\nMDV,15,5400,4\nUTR,14,17400,4\nspare,0,10,1",
    ],
)
def test_a_list_is_read_as_people_save_it(tmp_path, text):
    found = results(saved(tmp_path, text, "cp1252" if "ó" in text else "utf-8-sig"))
    assert (found["failure-rate"], found["mttr"]) == pytest.approx((RATE, 4.940783), rel=1e-6)


def test_the_published_table_is_refused_until_an_option_settles_it(tmp_path):
    path = saved(tmp_path, HEADER + "MCL,14,4.400,6.0\nMDV,15,5.400,4.0\nUTR,14,17.400,4.0")
    refused = run("derive", path, "parts-count")
    assert refused.exit_code == 2
    assert refused.stderr.startswith(f"{path}:2: “4.400” in the column “mtbf” is ambiguous. Say “--thousands .”")
    assert results(path, "--thousands", ".")["failure-rate"] == pytest.approx(RATE)
    assert symrel.load(path, thousands="none").derive("failure-rate").value == pytest.approx(1000 * RATE)


@pytest.mark.parametrize(
    ("cells", "mtbf"),
    [(("4.125", "6.5"), 4.125), (("4.400", "0.500"), 4.4), (("4.400", "6.5"), None), (("4.125", "6"), None)],
)
def test_only_a_columns_own_cells_show_that_three_places_are_decimals(tmp_path, cells, mtbf):
    path = saved(tmp_path, HEADER + f"A,1,{cells[0]},0.5\nB,0,{cells[1]},1")
    if mtbf is None:
        assert "is ambiguous" in run("derive", path, "mtbf").stderr
    else:
        assert results(path)["mtbf"] == mtbf


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on each name"])
    sheet = book.create_sheet("Peças")
    rows = [["Lista"], [], [None, "Nome", "Quantidade", "MTBF", "MTTR"], [None, "MCL", 14, 4400.0, datetime.time(6)]]
    for row in [
        *rows,
        [None, "MDV", "15", 5400, 4],
        [None, "UTR", 14, 17400, datetime.timedelta(hours=4)],
        [None, 7, 0, 4.125, 1],
    ]:
        sheet.append(row)
    book.save(path := tmp_path / "parts.xlsx")
    assert results(path)["mttr"] == pytest.approx(4.940783)
    sheet["D5"] = datetime.date(2020, 4, 5)
    book.save(path)
    assert run("derive", path, "mtbf").stderr.startswith(f"{path}[Peças]:5: “2020-04-05")
    path.write_bytes(path.read_bytes()[:500])
    assert "not a readable xlsx" in run("derive", path, "mtbf").stderr
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(50_000_000))
    assert "larger than the limit" in run("derive", path, "mtbf").stderr


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (HEADER + "A,1,100,1\nB,-2,100,1", 3, "“-2” in the column “count” is negative"),
        (HEADER + "A,1.5,100,1", 2, "“count” must be a whole number"),
        (HEADER + "A,,100,1", 2, "column “count” is empty"),
        (HEADER + "A,1,1e400,1", 2, "out of range"),
        (HEADER + "A,1,0,1", 2, "greater than 0"),
        (HEADER + "A,1,n/a,1", 2, "“n/a” in the column “mtbf” is not a number"),
        (HEADER + "A,1,1.2.3,1", 2, "is not a number"),
        (HEADER + "A,1,,1", 2, "“A” needs “mtbf”"),
        (HEADER + "A,1,5 km,1", 2, "units do not match"),
        (HEADER + "A,1,100,1\nB,1,100,", 3, "“B” has no “mttr”"),
        (HEADER + "A,1,100,1,5", 2, "more cells than the header"),
        (HEADER, 1, "no rows"),
        ("name,pieces,mtbf\nA,2,100", 1, "“count” is missing"),
        ("name,count,mtbf (cycles)\nA,2,100", 1, "“cycles” in the heading"),
        ("name,count,failures,observed\nA,2,0,100", 2, "No part has any failures"),
        ("name,module,count,mtbf\nrack,,2,\nA,rack,1,5\nB,rak,1,5", 4, "Did you mean “rack”"),
        ("name,module,count,mtbf\nA,B,1,\nB,A,1,", 3, "inside itself"),
        ("name,module,count,mtbf\nA,,1,50\nB,A,1,100", 2, "not both"),
    ],
)
def test_a_fault_names_its_row_and_cause(tmp_path, text, line, cause):
    with pytest.raises(SymrelError) as caught:
        symrel.load(saved(tmp_path, text))
    assert cause in str(caught.value)
    assert caught.value.place.line == line or "No part" in cause


def test_a_model_file_does_not_read_4_400_as_4_4_either():
    with pytest.raises(SymrelError, match=r"4400 or as 4\.4\."):
        model("kind: parts_list\nparts: {A: {mtbf: 4.400 h}}")


@pytest.mark.parametrize("seed", range(12))
def test_nested_modules_equal_the_list_of_all_their_parts(seed):
    rng, flat = random.Random(seed), []

    def module(depth, copies):
        parts = {}
        for name in "ABC"[: rng.randint(1, 3)]:
            count, mtbf, mttr = rng.randint(1, 5), rng.randint(500, 9000), rng.randint(1, 20)
            if depth and rng.random() < 0.6:
                parts[name] = {"count": count, "parts": module(depth - 1, copies * count)}
            else:
                parts[name] = {"count": count, "mtbf": f"{mtbf} h", "mttr": f"{60 * mttr} min"}
                flat.extend([(Fraction(1, mtbf), mttr)] * (copies * count))
        return parts

    found = {
        r.name: r.value
        for r in derive(json.dumps({"kind": "parts_list", "parts": module(3, 1)}), "parts-count").results
    }
    rate, lost = sum(rate for rate, _mttr in flat), sum(rate * mttr for rate, mttr in flat)
    expected = [rate, 1 / rate, lost / rate, 1 - lost, 1 / (1 + lost)]
    assert list(map(float, list(found.values())[:5])) == pytest.approx(list(map(float, expected)), rel=1e-12)
    assert float(sum(share for (share,) in found["shares"])) == pytest.approx(1)


def test_the_worksheet_has_every_part_and_no_formula(tmp_path):
    path = saved(tmp_path, HEADER + "".join(f"=P{i},2,{1000 + i},3\n" for i in range(100)))
    rows = list(csv.reader(io.StringIO(run("derive", path, "parts-count", "--format", "csv").stdout)))
    assert (len(rows), rows[1][:4], rows[-1][0], rows[-1][-1]) == (102, ["'=P0", "2", "0.001", "1000"], "Total", "1")


@pytest.mark.parametrize(
    ("part", "answer", "diagnosis"),
    [
        ("a", "147.8 h", "correct"),
        ("a", "1/(n_MCL*λ_MCL + n_MDV/m_MDV + n_UTR*λ_UTR)", "correct"),
        ("a", "2128", "count_ignored"),
        ("b", "14/3", "not_weighted"),
        ("c", "96.66 %", "correct"),
        ("d", "96.66 %", "approximate_for_exact"),
        ("e", "47.04 %, 41.07 %, 11.89 %", "correct"),
    ],
)
def test_marking(part, answer, diagnosis):
    verdict = symrel.check(None, answer, exercise="book/25-parts-count", part=part)
    assert (verdict.diagnosis or verdict.verdict) == diagnosis


def test_a_wrong_mtbf_is_followed_through():
    assert symrel.check(None, "0.997678", exercise="book/25-parts-count", part="c", earlier={"a": "2128"}).score == 0.5
