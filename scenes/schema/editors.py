"""The JSON Schema of a scene file, for editors."""

from typing import Any

from physics.commands import COMMANDS
from scenes.schema.scene import Scene


def json_schema() -> dict[str, Any]:
    schema = Scene.model_json_schema()
    commands = []
    for name, kind in COMMANDS.items():
        own = kind.model_json_schema()
        keys = {"properties": own["properties"], "required": ["command", *own.get("required", [])]}
        commands.append({"title": name, "description": own["description"], **keys})
    schema["$defs"]["Command"] = {"anyOf": commands}
    for name in ("TimedOrder", "Order", "OperatorsOrder", "Reaction"):
        schema["$defs"][name]["allOf"] = [{"$ref": "#/$defs/Command"}]
    procedures = schema["properties"]["procedures"]  # the loader turns a name into its table
    procedures["items"] = {"anyOf": [{"type": "string"}, procedures["items"]]}
    for table in (schema, *schema["$defs"].values()):  # a table's defaults are given by its own keys
        for key in table.get("properties", {}).values():
            if "$ref" in key:
                key.pop("default", None)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
