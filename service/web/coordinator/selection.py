"""Whom a form on a list of people is about.

Its fields are `table` (students or lecturers) and `scope`. With the scope `page` it is everyone named in `shown`; with
`all`, everyone that `q` and `status` find; and otherwise those ticked, in `person`. A row's own button
sends `only`, which overrules all that.
"""

from collections.abc import Mapping

from service.programme.problems import Invalid, Problem
from service.store import people
from service.store.people import Filter
from service.store.tokens import Identity, Role
from service.translations.translate import _
from service.web.visit import Visit

FIELDS = ("table", "scope", "only", "person", "shown", "q", "status")


def selected(visit: Visit, as_of: int | None = None) -> list[Identity]:
    """By id, and only those who are still there. With `as_of`, `all` takes in nobody who came or changed after it."""
    form = visit.form
    role: Role = "lecturer" if form.get("table") == "lecturers" else "student"
    if "only" in form:
        keys = people.keys(visit.db, Filter(role), [form["only"]])
    elif form.get("scope") == "all":
        if status_in(form, role) != form.get("status", ""):
            raise Invalid([Problem(_("There is no such status."), "status", form["status"])])
        keys = people.keys(visit.db, Filter(role, form.get("q", "")[:200], status_in(form, role), as_of))
    else:
        keys = people.keys(
            visit.db, Filter(role), form.getall("shown" if form.get("scope") == "page" else "person", [])
        )
    return [Identity(role, key) for key in keys]


def fields(visit: Visit) -> list[tuple[str, str]]:
    """For a later form about the same people."""
    return [(name, value) for name, value in visit.form.items() if name in FIELDS]


def status_in(values: Mapping[str, str], role: Role) -> str:
    """Blank, unless it is one that the list has."""
    return values["status"] if values.get("status") in people.statuses(role) else ""
