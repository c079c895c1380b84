"""One JSON Schema for editors, that covers models, exercises and sets."""

from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from ..models.loading import model_schemas
from .schema import ExerciseFile, SetFile, as_typed


class _AsEditorsReadYaml(GenerateJsonSchema):
    """symrel keeps every scalar as text, but to an editor 0.9 is a number."""

    def str_schema(self, schema: Any) -> JsonSchemaValue:
        return {"type": ["string", "number", "boolean"]}

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        """A cell of a table may also be empty, or a bare `{name}`."""
        bare = {"type": "object", "maxProperties": 1, "additionalProperties": {"type": "null"}}
        found = super().function_before_schema(schema)
        return {"anyOf": [found, bare, {"type": "null"}]} if schema["function"]["function"] is as_typed else found

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    files: Any = ExerciseFile | SetFile
    for model in model_schemas():
        files |= model
    schema = TypeAdapter(files).json_schema(schema_generator=_AsEditorsReadYaml)
    models = [{"$ref": f"#/$defs/{model.__name__}"} for model in model_schemas()]
    schema["$defs"]["ExerciseFile"]["properties"]["model"] = {"anyOf": [{"type": "string"}, *models]}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A symrel model, exercise or set",
        **schema,
    }
