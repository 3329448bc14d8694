"""The “More rules” of the coordinator's forms: what was sent, what to show, and what to warn of."""

from functools import partial
from typing import Any

from aiohttp import web

from matcher.model import Class, Course, Record, Timeslot
from service.actions import quotas
from service.programme.contradictions import Finding
from service.programme.obstacles import obstacles
from service.programme.tables import CLASSES, TABLES, joined, rules_in, to_json
from service.programme.weeks import parity_of
from service.store import records
from service.web.visit import Visit, serial

_QUOTA = ("group", "reserved", "most")
_MOST_TIMES = 60  # sent for one class

Cells = dict[str, Any]


def cells(visit: Visit, table: str) -> Cells:
    """Only those that the form has, so that the others keep their values."""
    return {name: visit.form[name] for name in TABLES[table].unset if name in visit.form}


def times(visit: Visit) -> list[str]:
    """A class's first time and its further ones."""
    stored = records.get(visit.db, CLASSES, visit.request.match_info.get("key", ""))
    further = visit.form.getall("also", stored.timeslots[1:] if stored else ())
    if len(further) > _MOST_TIMES + len(stored.timeslots if stored else ()):
        raise web.HTTPBadRequest
    return [key for key in (visit.form.get("timeslot", ""), *further) if key]


def quota_rows(visit: Visit) -> list[Cells] | None:
    """As a pressed button has moved or removed them. None if the form has no quotas."""
    if "group-1" not in visit.form:
        return None
    numbers = (n for n in range(1, quotas.MOST_QUOTAS + 2) if f"group-{n}" in visit.form)
    rows = [{name: visit.form.get(f"{name}-{n}", "").strip() for name in _QUOTA} for n in numbers]
    action, _dash, number = visit.form.get("quota", "").partition("-")
    if action in ("up", "remove") and 0 <= (at := serial(number) - 1) < len(rows):
        row = rows.pop(at)
        if action == "up":
            rows.insert(max(0, at - 1), row)
    return [row for row in rows if any(row.values())]


def typed(visit: Visit, table: str) -> Cells:
    """What was sent, to show again."""
    values, rows = cells(visit, table), quota_rows(visit)
    own = times(visit) if table == "classes" else []
    is_used = any(value not in ("", "yes") for value in values.values()) or bool(rows or own[1:])
    return values | {"times": own, "has_rules": is_used} | ({} if rows is None else _quota_fields(rows))


def shown(visit: Visit, table: str, record: Record) -> Cells:
    """A stored record, as the values of its form."""
    values = to_json(record)
    values |= {name: joined(values[name]).replace(";", "; ").strip() for name in _lists(table)}
    values["has_rules"] = bool(rules_in(table, [record]))
    if isinstance(record, Timeslot):
        values["weeks"] = parity_of(record.weeks) or values["weeks"]
    elif isinstance(record, Class):
        values |= {"times": record.timeslots, "has_rules": values["has_rules"] or bool(record.timeslots[1:])}
    elif isinstance(record, Course):
        rows = [to_json(quota) for quota in quotas.of_course(visit.db, record.id)]
        values |= _quota_fields(rows) | {"active": "yes" if record.active else "no"}
        values["has_rules"] |= bool(rows)
    return values


def warnings(visit: Visit, course: str = "") -> list[Finding]:
    """Of one course, or of all."""
    return obstacles(visit.programme, partial(records.values_of, visit.db, "students"), course)


def _lists(table: str) -> list[str]:
    return [column.name for column in TABLES[table].rules if column.kind in ("words", "codes", "weeks")]


def _quota_fields(rows: list[Cells]) -> Cells:
    return {"quotas": len(rows)} | {f"{name}-{n}": row[name] for n, row in enumerate(rows, 1) for name in _QUOTA}
