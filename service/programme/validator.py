"""The one validator: a row from a file, a form or the API becomes a record, or a list of what is wrong with it."""

from collections.abc import Iterator, Mapping
from typing import Any

from matcher.checking.rules import lecturer_violations
from matcher.model import Class, Programme
from service.programme.cell_readers import READERS, bad, reference
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import TABLES, Column, Name, R, build
from service.translations.translate import _

_BLOCKED = {kind: kind for kind in ("lecturer", "cohort", "room", "course")}
_BLOCKED |= {"dosen": "lecturer", "rombel": "cohort", "ruang": "room", "ruangan": "room", "mata kuliah": "course"}


def parse(table: Name[R], cells: Mapping[str, object], known: Known) -> R:
    """The record for a row of `table`. Raises Invalid, naming every bad field.

    A required list may be empty: that is a person who has not answered yet. Hours can stand in for timeslots.
    """
    values: dict[str, Any] = {}
    problems: list[Problem] = []
    for column in TABLES[table].columns:
        cell = cells.get(column.name)
        try:
            if cell is not None and not (isinstance(cell, str) and not cell.strip()):
                values[column.name] = READERS[column.kind](cell, column, known)
            elif column.kind == "times" and cells.get("hours"):
                continue
            elif column.required and (cell is None or column.kind not in ("list", "times")):
                raise bad(column, "", _("This is required."), _("Fill it in."))
        except Invalid as error:
            problems += error.problems
    if values.get("hours") and "timeslots" not in values:
        values["timeslots"] = known.week.within(values["hours"])
    problems += _out_of_order(values)
    if table == "pins" and not problems:
        values |= _pin(values.get("kind", "in"), "student" in values)
    if table == "blocked" and not problems:
        values |= _blocked(values["kind"], values["id"], known)
    if problems:
        raise Invalid(problems)
    return build(table, values)


def check_programme(programme: Programme) -> list[Problem]:
    """Listed classes whose named lecturer cannot teach them all. Each problem's value is the lecturer's id."""
    named: list[Class] = [class_ for class_ in programme.classes.values() if class_.lecturer]
    messages = {
        "inactive": _("%(who)s is not active, but is named for %(classes)s."),
        "lecturer_clash": _("%(who)s is named for classes that overlap: %(classes)s."),
        "max_lecturers": _("%(who)s has more named lecturers than its max_lecturers allows: %(classes)s."),
    }
    over = _("%(who)s is named for more than their %(limit)s allows: %(classes)s.")
    return [
        Problem(
            messages.get(found.rule, over) % {"who": found.who, "classes": ", ".join(found.what), "limit": found.rule},
            column="lecturer",
            value=found.who,
            fix=_("Change one of those classes, or leave its lecturer blank."),
        )
        for found in lecturer_violations(programme, named)
    ]


def _out_of_order(values: Mapping[str, Any]) -> Iterator[Problem]:
    if "start" in values and "end" in values and values["end"] <= values["start"]:
        yield Problem(_("The end is not after the start."), "end", fix=_("Use the 24-hour clock, as in 13:40."))
    if values.get("periods") == 0:
        yield Problem(_("This must be at least 1."), "periods", "0")
    for low, high in (("min_classes", "max_classes"), ("min_credits", "max_credits")):
        if low in values and high in values and values[low] > values[high]:
            yield Problem(_("The minimum is above the maximum."), low, str(values[low]), _("Lower it, or clear it."))
    if "reserved" in values and "most" in values and values["reserved"] > values["most"]:
        message = _("More seats are reserved than the group may take.")
        yield Problem(message, "reserved", str(values["reserved"]), _("Lower it, or clear it."))


def _pin(kind: str, has_student: bool) -> dict[str, str]:
    if kind.casefold() not in (("in", "out") if has_student else ("out",)):
        fix = _("Write in or out for a student. With no student, write out to stop the class from opening.")
        raise bad(Column("kind", "text"), kind, _("“%(value)s” is not a kind of pin here."), fix)
    return {"kind": kind.casefold()}


def _blocked(kind: str, key: str, known: Known) -> dict[str, str]:
    """The kind says which table the id is from."""
    if not (meant := _BLOCKED.get(kind.casefold())):
        fix = _("Write lecturer, cohort, room or course.")
        raise bad(Column("kind", "text"), kind, _("“%(value)s” cannot be blocked."), fix)
    return {"kind": meant, "id": reference(key, Column("id", "reference", refers=f"{meant}s"), known)}
