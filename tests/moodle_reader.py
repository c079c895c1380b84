"""Reads a question bank by Moodle's rules, and shares no code with what writes it."""

import base64
import html
import re
from dataclasses import dataclass
from xml.etree import ElementTree

FIELD = re.compile(r"\{([0-9]*):(NUMERICAL|NM|SHORTANSWER|SA|MULTI[A-Z_]+|M[CR][A-Z]*):(.+?)(?<!\\)\}", re.DOTALL)
NUMBER = r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
EPSILON = 1e-14


def unescaped(text):
    return html.unescape(text).replace("\\}", "}").replace("\\#", "#")


def words(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


@dataclass
class Answer:
    right: bool
    text: str
    feedback: str

    @property
    def range(self):
        """As it is stored, in 14 digits."""
        centre, tolerance = re.fullmatch(f"({NUMBER}):({NUMBER})", self.text).groups()
        return float(f"{float(centre):.14g}"), float(tolerance)

    def holds(self, number):
        centre, tolerance = self.range
        tolerance += EPSILON * max(tolerance, abs(centre), EPSILON)
        return centre - tolerance <= number <= centre + tolerance


@dataclass
class Field:
    weight: int
    kind: str
    answers: list
    before: str
    after: str

    def matched(self, number):
        return next((answer for answer in self.answers if answer.holds(number)), None)


def answers_in(text):
    for each in re.split(r"(?<!\\)~", text):
        grade, answer, feedback = re.fullmatch(r"(=|%0%)(.+?)(?:(?<!\\)#(.*))?", each, re.DOTALL).groups()
        yield Answer(grade == "=", unescaped(answer), unescaped(feedback or ""))


def fields_in(text):
    return [
        Field(
            int(match[1]),
            match[2],
            list(answers_in(match[3])),
            text[: match.start()].rpartition(">")[2],
            re.split("</p>|</td>|</div>", text[match.end() :])[0],
        )
        for match in FIELD.finditer(text)
    ]


@dataclass
class Question:
    category: list
    name: str
    text: str
    feedback: str
    files: dict

    @property
    def parts(self):
        """The fields under each label."""
        pieces = re.split(r"<p><strong>(.*?)</strong>", self.text)
        return {words(label)[1:-1]: fields_in(text) for label, text in zip(pieces[1::2], pieces[2::2], strict=True)}


def read_bank(path):
    category, questions = None, []
    for element in ElementTree.parse(path).getroot():
        if element.get("type") == "category":
            names = element.findtext("category/text").replace("//", "\0").split("/")
            category = [html.unescape(name.replace("\0", "/")) for name in names]
            continue
        assert element.get("type") == "cloze"
        texts = [element.findtext(f"{tag}/text") for tag in ("name", "questiontext", "generalfeedback")]
        files = {
            tag: {file.get("name"): base64.b64decode(file.text) for file in element.findall(f"{tag}/file")}
            for tag in ("questiontext", "generalfeedback")
        }
        questions.append(Question(category, *texts, files))
    return questions
