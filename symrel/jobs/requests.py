"""The fields of a request to check an answer, or to derive a quantity."""

import json
from typing import Any, Literal

from pydantic import Field, field_validator

from ..messages import InputError, _
from ..reading.documents import Document
from ..reading.schemas import LanguageCode, S, Schema, validated


def parsed(schema: type[S], fields: Any) -> S:
    if not isinstance(fields, dict):
        raise InputError(_("A request must be one JSON object."))
    return validated(schema, Document(fields))


class FormRequest(Schema):
    in_terms_of: list[str] | None = None
    evaluated: bool = False
    simplified: bool = False


class CheckRequest(Schema):
    model_config = Schema.model_config | {"str_strip_whitespace": False}

    answer: str | None = Field(default=None, examples=["1 - λ/(λ+μ)"])
    working: list[str] | None = None
    expected: str | None = Field(default=None, examples=["mu/(lambda+mu)"])
    exercise: str | None = None
    part: str | None = None
    seed: int | None = None
    symbols: dict[str, Literal["positive", "real", "probability", "integer"]] | None = None
    given: dict[str, str] | None = None
    small: list[str] | None = None
    order: int | None = Field(default=None, ge=0, le=12)
    form: FormRequest | None = None
    choices: list[str] | None = None
    earlier: dict[str, str] | None = None
    lang: LanguageCode = "en"
    tolerance: str | None = None
    probability: bool | None = None

    @field_validator("answer", "expected", mode="before", json_schema_input_type=str | list[Any] | None)
    @classmethod
    def _lists_as_text(cls, value: Any) -> Any:
        """A matrix may come as nested lists."""
        return json.dumps(value, ensure_ascii=False).replace('"', "") if isinstance(value, list) else value


class DeriveRequest(Schema):
    model_config = CheckRequest.model_config

    model: str = Field(
        description="The text of a model file, in YAML or JSON.", examples=["kind: blocks\nsystem: parallel(A, B)"]
    )
    quantity: str | None = Field(default=None, examples=["reliability"])
    set: dict[str, str] = Field(default_factory=dict)
    approximate: bool = Field(default=False, strict=True)
    method: str | None = None
    states: list[str] = Field(default_factory=list)
    histories: int | None = Field(default=None, ge=1, le=10**7, strict=True, description="Simulate so many instead.")
    lang: LanguageCode = "en"
