"""A class list, and the variant of each student."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from ..messages import InputError, Place, _
from ..reading.tables import read_table

MAX_STUDENTS = 5000
_CODES = 10**9
_COLUMNS = {
    "number": ("number", "studentnumber", "id", "studentid", "idnumber", "numero", "numerodeestudante", "numerodealuno", "n", "no", "naluno"),
    "email": ("email", "emailaddress", "mail", "enderecodeemail", "correioeletronico"),
    "name": ("name", "fullname", "student", "studentname", "nome", "nomecompleto", "aluno", "estudante", "firstname"),
    "surname": ("surname", "lastname", "apelido"),
}  # fmt: skip


@dataclass(frozen=True)
class Student:
    """One row of a roster."""

    name: str
    number: str
    email: str

    @property
    def identity(self) -> str:
        """A spreadsheet may save 007 as 7 or 7.0, and that must not change anyone's variant."""
        number = unicodedata.normalize("NFKC", self.number).casefold()
        if re.fullmatch(r"[0-9]{1,20}([.,][0-9]+)?(e\+?[0-9]{1,2})?", number) and (
            value := Decimal(number.replace(",", "."))
        ) == int(value):
            number = str(int(value))
        return number or self.email.casefold() or self.name.casefold()

    def code(self, seed: int) -> int:
        """It depends on this student alone, so that others may join or leave. Like a seed's numbers, it never changes."""
        return int.from_bytes(hashlib.sha256(f"{seed}:{self.identity}".encode()).digest()[:8], "big") % _CODES


def read_roster(path: Path) -> list[Student]:
    students: dict[str, Student] = {}
    for line, row in read_table(path, _COLUMNS):
        student = Student(
            f"{row.get('name', '')} {row.get('surname', '')}".strip(), row.get("number", ""), row.get("email", "")
        )
        if not student.email and re.fullmatch(
            r"(grand )?tota(l|ls|is):?", student.name or student.number, re.IGNORECASE
        ):
            continue
        if not student.identity:
            raise InputError(_("This row has no name, number or email."), Place(str(path), line))
        if students.setdefault(student.identity, student) is not student:
            raise InputError(
                _("“{name}” stands twice. Give each student a number or an email.", name=student.identity),
                Place(str(path), line),
            )
    if not 1 <= len(students) <= MAX_STUDENTS:
        raise InputError(_("A roster has from 1 to {limit} students.", limit=MAX_STUDENTS), Place(str(path)))
    return list(students.values())
