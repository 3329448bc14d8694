"""The API's OpenAPI description. Its records are drawn from the tables, so they cannot drift apart."""

from importlib.metadata import version
from typing import Any

from matcher import POLICIES
from service.chat.step import FIELDS
from service.programme.cell_readers import MAX_PROSE, MAX_TEXT, MOST_WORDS
from service.programme.tables import ANY, DAYS, TABLES, Column
from service.translations.translate import LANGUAGES

RECORDS = ("students", "lecturers", "timeslots", "courses", "classes")
QUOTA_FIELDS = ("group", "reserved", "most")
SAYINGS = ("text", "tap", "timeslots")
MAX_KEY = 200

_TEXT, _WHOLE = {"type": "string"}, {"type": "integer"}
_EXPORTS = ("academic.csv", "academic.xlsx", "moodle-courses.csv", "moodle-users.csv", "moodle-by-hand.csv")
_ERRORS = {
    "400": "The body is not a JSON object.",
    "401": "The token is missing or wrong.",
    "404": "There is no such record, or no release yet.",
    "409": "The programme is closed, or something still needs the record.",
    "413": "The body is too large.",
    "422": "Some fields are not valid. Each is named.",
}


def description() -> dict[str, Any]:
    paths: dict[str, Any] = {f"/api/v1/{table}/{{id}}": _record(table) for table in RECORDS}
    paths["/api/v1/courses/{id}/quotas"] = _quotas()
    paths["/api/v1/chats/{key}"] = _chat()
    paths["/api/v1/runs"] = {"post": _operation("Ask for a run now", {"202": {"description": "Asked for."}}, "409")}
    paths["/api/v1/release"] = {"get": _operation("The last release's summary", {"200": _json("release")}, "404")}
    for name in ("classes", "roster", "unserved", "advice", "proof"):
        file = {"description": "The file.", "content": {"text/csv": {"schema": _TEXT}}}
        paths[f"/api/v1/release/{name}.csv"] = {"get": _operation(f"Its {name}.csv", {"200": file}, "404")}
    paths |= {f"/api/v1/exports/{name}": _export(name) for name in _EXPORTS}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Sekelas", "version": version("sekelas")},
        "security": [{"token": []}],
        "paths": paths,
        "components": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}, "schemas": _schemas()},
    }


def _export(name: str) -> dict[str, Any]:
    kind = "text/csv" if name.endswith(".csv") else "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    answers = {"200": {"description": "The file.", "content": {kind: {}}}}
    answers["403"] = _json("error", "The token is another university's.")
    asked = {"university": _TEXT, "release": _WHOLE, "since": _WHOLE}
    return {
        "parameters": [{"name": key, "in": "query", "schema": schema} for key, schema in asked.items()],
        "get": _operation(f"A university's {name}, whole or as changes since a release", answers, "404", "422"),
    }


def _quotas() -> dict[str, Any]:
    body, saved = {"required": True, "content": _json("quotas")["content"]}, {"200": _json("quotas", "Replaced.")}
    return {
        "parameters": [{"name": "id", "in": "path", "required": True, "schema": _TEXT}],
        "get": _operation("Read a course's quotas, in the order in which they count", {"200": _json("quotas")}, "404"),
        "put": _operation("Replace them all", saved, "400", "404", "409", "413", "422") | {"requestBody": body},
    }


def _chat() -> dict[str, Any]:
    body = {"required": True, "content": _json("message")["content"]}
    turn = _operation(
        "Say something in this key's conversation", {"200": _json("turn", "The reply.")}, "400", "413", "422"
    )
    return {
        "parameters": [{"name": "key", "in": "path", "required": True, "schema": _TEXT | {"maxLength": MAX_KEY}}],
        "post": turn | {"requestBody": body},
    }


def _chat_schemas() -> dict[str, Any]:
    texts = {"type": "array", "items": _TEXT}
    message = _object({"text": _TEXT, "tap": _TEXT, "timeslots": texts, "language": {"enum": list(LANGUAGES)}})
    message |= {"required": [], "oneOf": [{"required": [name]} for name in SAYINGS], "additionalProperties": False}
    draft: dict[str, Any] = {"role": {"enum": ["student", "lecturer"]}}
    draft |= dict.fromkeys(("id", "name", "email", "university", "hours"), _TEXT)
    draft |= {"courses": texts, "count": _WHOLE, "timeslots": {"oneOf": [texts, {"const": ANY}]}}
    turn = {
        "replies": texts,
        "buttons": {"type": "array", "items": _object({"value": _TEXT, "label": _TEXT})},
        "asking": {"enum": [*FIELDS, "confirm", "choice", ""]},
        "sent": {"type": "boolean"},
        "draft": _object(draft),
    }
    return {"message": message, "turn": _object(turn)}


def _record(table: str) -> dict[str, Any]:
    saved = {"200": _json(table, "Replaced."), "201": _json(table, "Added.")}
    body = {"required": True, "content": _json(table)["content"]}
    home = {"name": "university", "in": "query", "description": "Whose number the id is.", "schema": _TEXT}
    homes = [home] if table in ("students", "lecturers") else []
    return {
        "parameters": [{"name": "id", "in": "path", "required": True, "schema": _TEXT}, *homes],
        "get": _operation("Read the record", {"200": _json(table)}, "404"),
        "put": _operation("Add or replace the record", saved, "400", "409", "413", "422") | {"requestBody": body},
        "delete": _operation("Remove the record", {"204": {"description": "Removed."}}, "404", "409"),
    }


def _operation(summary: str, answers: dict[str, Any], *errors: str) -> dict[str, Any]:
    return {
        "summary": summary,
        "responses": answers | {code: _json("error", _ERRORS[code]) for code in ("401", *errors)},
    }


def _json(schema: str, text: str = "Found.") -> dict[str, Any]:
    return {
        "description": text,
        "content": {"application/json": {"schema": {"$ref": f"#/components/schemas/{schema}"}}},
    }


def _schemas() -> dict[str, Any]:
    problem = _object(dict.fromkeys(("column", "value", "message", "fix"), _TEXT))
    counts = ("release", "requests", "unserved", "bound", "empty_handed", "moved", "course_rank", "seed")
    release = dict.fromkeys(counts, _WHOLE) | dict.fromkeys(("method", "stamp", "phase", "version"), _TEXT)
    release |= {"optimal": {"type": "boolean"}, "pending": {"type": "boolean"}, "seconds": {"type": "number"}}
    later: dict[str, Any] = dict.fromkeys(("priority", "unevenness", "first_choices", "certified_bound"), _WHOLE)
    later |= {"policy": {"enum": list(POLICIES)}, "cut_short": {"type": "boolean"}}  # not in an earlier version's
    schemas = {
        "error": _object({"error": _TEXT, "problems": {"type": "array", "items": problem}}),
        "release": _object(release | later) | {"required": list(release)},
    }
    quota = _object({column.name: _field(column) for column in TABLES["quotas"].columns if column.name in QUOTA_FIELDS})
    quota |= {"required": ["group"], "additionalProperties": False}
    schemas["quotas"] = _object({"quotas": {"type": "array", "items": quota}})
    for table in RECORDS:
        columns = TABLES[table].columns
        required = [column.name for column in columns if column.required and column.name != "id"]
        schemas[table] = _object({column.name: _field(column) for column in columns})
        schemas[table] |= {"required": required, "additionalProperties": False}
        for name in TABLES[table].unset:
            schemas[table]["properties"][name]["description"] = "Left out, it keeps its stored value."
    return schemas | _chat_schemas()


def _object(properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _field(column: Column) -> dict[str, Any]:
    ids = {"type": "array", "items": _TEXT, "maxItems": column.most, "description": "Ids, best first."}
    kinds: dict[str, dict[str, Any]] = {
        "count": {"type": ["integer", "null"], "minimum": 0, "maximum": column.most},
        "flag": {"type": "boolean"},
        "list": ids,
        "times": {"oneOf": [ids, {"const": ANY}]},
        "days": {"type": "array", "items": {"enum": list(DAYS)}},
        "time": {"type": "string", "examples": ["08:00"]},
        "weeks": {"type": "array", "items": _TEXT, "examples": [["1-7", "9"]]},
        "meetings": {"type": ["string", "array"], "items": _TEXT, "examples": ["T1", "T1;T4"]},
        "words": {"type": "array", "items": _TEXT, "maxItems": MOST_WORDS},
        "codes": {"type": "array", "items": _TEXT, "maxItems": MOST_WORDS},
        "hours": {"type": "string", "maxLength": column.most, "examples": ["Mon 08:00-12:00;Wed 13:00-17:00"]},
        "prose": {"type": "string", "maxLength": MAX_PROSE},
    }
    return kinds.get(column.kind, {"type": "string", "maxLength": min(column.most, MAX_TEXT)})
