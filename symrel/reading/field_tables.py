"""A parts list or a failure log in a spreadsheet, as the model file that says the same."""

import unicodedata
from pathlib import Path
from typing import Any

from ..algebra.units import DURATION, PURE, RATE, unit_of
from ..messages import InputError, Place, _, suggestion
from .cells import Cells
from .documents import Document, Key
from .tables import Table, find_table, folded

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def _headings(**columns: str) -> dict[str, list[str]]:
    return {name: words.split() for name, words in columns.items()}


_NAMES = _headings(
    name="name part partname component item nome peca componente designacao",
    equipment="equipment equipamento equipamentos",
    description="description descricao",
    module="module parent partof assembly subsystem modulo pai conjunto subsistema",
)
_PARTS = _headings(
    count="count quantity qty n number quantidade qtd qtde quant numero",
    mtbf="mtbf mttf tmef tmea meantimebetweenfailures tempomedioentreavarias tempomedioentrefalhas",
    failure_rate="failurerate rate lambda taxadeavarias taxadeavaria taxadefalhas taxadefalha taxa",
    failures="failures numberoffailures avarias falhas ndeavarias ndefalhas numerodeavarias numerodefalhas",
    observed="observed timeobserved observedtime observado tempoobservado tempodeobservacao",
    mttr="mttr tmpr tmr repairtime meantimetorepair tempodereparacao tempomediodereparacao tempodereparo",
)
_LOG = _headings(
    unit="unit unitid system machine asset id unidade sistema maquina",
    time="time age failuretime timeoffailure t tempo idade instante tempodeavaria tempodefalha tempodaavaria hours horas",
    until="until end endtime endofobservation ate fim fimdaobservacao",
    start="start starttime from inicio desde",
    event="event eventtype type status failed evento tipo estado",
)
_DIMENSIONS = {"count": PURE, "mtbf": DURATION, "failure_rate": RATE, "failures": PURE, "observed": DURATION, "mttr": DURATION}  # fmt: skip
_FAILED = ("", "f", "1", "failure", "failed", "fail", "yes", "true", "avaria", "falha", "sim", "verdadeiro")
_ENDED = ("e", "s", "0", "end", "censored", "suspension", "no", "false", "fim", "censurado", "nao", "falso")
_TOTALS = ("total", "totals", "subtotal", "grandtotal", "sum", "totais", "soma", "totalgeral")


def _same(name: str) -> str:
    """A name as it is matched with others: whatever its case, its accents or a final full stop."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    return "".join(c for c in letters if c.isprintable() and not unicodedata.combining(c)).rstrip(". ")


def _require(table: Table, *names: str) -> str:
    """The first of the columns that the table has."""
    for name in names:
        if name in table.units:
            return name
    message = _(
        "The column “{name}” is missing. The header has: {names}.", name=names[0], names=[*filter(None, table.header)]
    )
    raise InputError(message, table.place())


def _rows(table: Table, name: str | None) -> list[tuple[int, dict[str, str]]]:
    """Without the rows that add up the others, and without comments."""
    rows = [
        (line, row)
        for line, row in table.rows
        if not (name and (folded(row[name]) in _TOTALS or (row[name][:1] == "#" and sum(map(bool, row.values())) == 1)))
    ]
    if not rows:
        raise InputError(_("The table has no rows under its header."), table.place())
    for line, row in rows:
        if name and not row[name]:
            raise InputError(_("The cell in the column “{column}” is empty.", column=name), table.place(line))
    return rows


def _part(cells: Cells, line: int, row: dict[str, str], is_module: bool) -> dict[str, Any]:
    given = [name for name in _DIMENSIONS if row.get(name, "") not in ("", "-", "–", "—")]
    # A sheet often shows the rate beside the figures that it comes from.
    source = next((name for name in ("mtbf", "failure_rate") if name in given), None)
    if "failures" in given and "observed" in given:
        given = [name for name in given if name not in ("mtbf", "failure_rate")]
    elif source:
        given = [name for name in given if name in ("count", source, "mttr")]
    return {
        name: cells.text(line, row[name], name, _DIMENSIONS[name], unit_of(_DIMENSIONS[name], "h"))
        for name in dict.fromkeys([*["count"] * (not is_module), *given])
    }


def _parts_list(table: Table, thousands: str | None) -> Document:
    name = _require(table, "name", "equipment", "description", "module")
    _require(table, "count")
    _require(table, "mtbf", "failure_rate", "failures")
    rows, cells = _rows(table, name), Cells(table, _DIMENSIONS, thousands)
    parents = [_same(row.get("module", "")) if name != "module" else "" for _line, row in rows]
    named: dict[str, list[int]] = {}
    for index, (_line, row) in enumerate(rows):
        named.setdefault(_same(row[name]), []).append(index)
    top: dict[str, Any] = {"kind": "parts_list"}
    places: dict[Key, Place] = {(): table.place()}
    entries: dict[int | str, tuple[dict[str, Any], Key]] = {}
    modules = set(parents) - {""}
    listed = [rows[named[module][0]][1][name] for module in sorted(modules & named.keys())]

    def added(label: str, entry: dict[str, Any], parent: tuple[dict[str, Any], Key], line: int) -> tuple[Any, Key]:
        parts = parent[0].setdefault("parts", {})
        label = label if label not in parts else f"{label} ({line})"
        parts[label], key = entry, (*parent[1], "parts", label)
        places[key] = table.place(line)
        return entry, key

    def placed(index: int, depth: int = 0) -> tuple[dict[str, Any], Key]:
        if index not in entries:
            (line, row), module = rows[index], parents[index]
            if depth > 10:
                raise InputError(
                    _("“{name}” is inside itself, or more than 10 modules deep.", name=row[name]), table.place(line)
                )
            if len(named.get(module, ())) > 1:
                raise InputError(
                    _("Several rows are called “{name}”, so it cannot name a module.", name=row["module"]),
                    table.place(line),
                )
            if module and module not in named and listed:
                # A misspelt module would lose its count.
                message = _(
                    "The module “{name}” has no row, but other modules have. {hint}",
                    name=row["module"],
                    hint=suggestion(row["module"], listed),
                )
                raise InputError(message, table.place(line))
            if module and module not in named and module not in entries:
                entries[module] = added(row["module"], {}, (top, ()), line)
            parent = placed(named[module][0], depth + 1) if module in named else entries.get(module, (top, ()))
            entries[index] = added(row[name], _part(cells, line, row, _same(row[name]) in modules), parent, line)
        return entries[index]

    for index in range(len(rows)):
        placed(index)
    return Document(top, places)


def _failure_log(table: Table, thousands: str | None) -> Document:
    _require(table, "time")
    alone = sum(map(bool, table.header)) == len(table.units.keys() & _LOG.keys()) and "unit" not in table.units
    name = None if alone else _require(table, "unit", "name", "equipment")
    cells = Cells(table, ("time", "until", "start"), thousands)
    hours = any(folded(cell) in ("hours", "horas") for cell in table.header)
    unit = cells.heading_unit("time", DURATION)[1] or unit_of(DURATION if hours else PURE, "h")
    units: dict[str, dict[str, Any]] = {}
    places: dict[Key, Place] = {(): table.place()}
    labels: dict[str, str] = {}
    blank: dict[str, Place] = {}
    for line, row in _rows(table, name):
        label = labels.setdefault(_same(row[name]), row[name]) if name else "1"
        place, event = table.place(line), folded(row.get("event", ""))
        if row.get("failures", "1") != "1":
            raise InputError(_("A failure log has a row for each failure, and no counts."), place)
        entry = units.setdefault(label, {"failures": []})
        places.setdefault(("units", label), place)
        times = {
            key: cells.text(line, row[key], key, DURATION, unit) for key in ("time", "until", "start") if row.get(key)
        }
        if times.get("start", "0").split()[0] != "0":
            raise InputError(_("Every unit must be watched from age 0."), place)
        if event not in (*_FAILED, *_ENDED):
            raise InputError(_("“{name}” must be one of: {choices}.", name="event", choices=("failure", "end")), place)
        if event in _ENDED:
            times["until"] = cells.text(line, row["time"], "time", DURATION, unit)
        elif "time" in times:
            places["units", label, "failures", len(entry["failures"])] = place
            entry["failures"].append(times["time"])
        elif "until" not in times:
            blank[label] = place
        if "until" in times:
            places.setdefault(("units", label, "until"), place)
            if entry.setdefault("until", times["until"]) != times["until"]:
                raise InputError(_("The observation of “{name}” ends at two different times.", name=label), place)
    # A row without a time only says that its unit never failed.
    for place in (place for label, place in blank.items() if units[label]["failures"]):
        raise InputError(_("The cell in the column “{column}” is empty.", column="time"), place)
    return Document({"kind": "failure_log", "units": units}, places)


def read_field_table(path: Path, thousands: str | None = None) -> Document:
    """The header says which of the two it is."""
    table = find_table(path, _NAMES | _PARTS | _LOG)
    if "time" in table.units and not table.units.keys() & {"mtbf", "failure_rate", "count"}:
        return _failure_log(table, thousands)
    if not table.units.keys() & _PARTS.keys():
        message = _("A parts list has the columns name, count, mtbf and mttr; a failure log has unit and time.")
        raise InputError(message, table.place())
    return _parts_list(table, thousands)
