"""Adding, editing, merging and removing universities. Whatever names one follows, in the same change."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from sqlite_utils import Database

from service.actions import term
from service.actions.errors import Missing, Refused
from service.programme.contradictions import contradictions
from service.programme.problems import Invalid, Problem
from service.programme.references import Known
from service.programme.tables import COURSES
from service.programme.universities import Directory, University, folded
from service.programme.validator import check_programme, parse
from service.store import events, records, respelling, sign_on, universities
from service.store.connection import transaction
from service.store.events import Stamp
from service.translations.translate import _

_MOST = 200  # spellings, or domains


def save(db: Database, code: str, cells: Mapping[str, str], stamp: Stamp) -> University:
    """With no `code` it is a new one. A former name becomes a spelling, so that old files still find it."""
    with transaction(db):
        before, known = by_code(db, code) if code else None, universities.directory(db)
        new = _parse(cells, before, known)
        if new != before:
            _write(db, new, before, "save_university", stamp)
        return new


def assign(db: Database, text: str, code: str, stamp: Stamp) -> None:
    """Makes a spelling that matches no record this university's; or with no `code`, a university."""
    with transaction(db):
        if not code:
            save(db, "", {"name": text}, stamp)
            return
        own = by_code(db, code)
        save(db, code, cells_of(replace(own, spellings=(*own.spellings, text))), stamp)


def merge(db: Database, code: str, into: str, stamp: Stamp) -> None:
    """People keep their ids. The first one's coordinators and tokens now act for both."""
    with transaction(db):
        gone, kept = by_code(db, code), by_code(db, into)
        if gone == kept:
            raise Missing
        both = replace(
            kept,
            spellings=(*kept.spellings, gone.name, *gone.spellings),
            domains=(*kept.domains, *gone.domains),
            zone=kept.zone or gone.zone,
            merged_codes=(*kept.merged_codes, *gone.codes),
        )
        _write(db, both, gone, "merge_universities", stamp)


def remove(db: Database, code: str, stamp: Stamp) -> None:
    with transaction(db):
        term.require_not_closed(db)
        gone = by_code(db, code)
        if respelling.is_named(db, gone):
            raise Refused(_("People, classes, rules or coordinators still name this university. Merge it instead."))
        universities.remove(db, gone.name)
        sign_on.remove(db, gone.name)
        events.add(db, stamp, "remove_university", "universities", gone.name)


def by_code(db: Database, code: str) -> University:
    if found := next((one for one in universities.all_of(db) if one.code == code), None):
        return found
    raise Missing


def cells_of(university: University) -> dict[str, str]:
    lists = {"spellings": "\n".join(university.spellings), "domains": ", ".join(university.domains)}
    return {"name": university.name, "zone": university.zone, **lists}


def _write(db: Database, new: University, old: University | None, action: str, stamp: Stamp) -> None:
    term.require_not_closed(db)
    before = cells_of(old) if old else {}
    detail = {
        name: f"{before[name] or '–'} → {cell or '–'}"
        for name, cell in cells_of(new).items()
        if before.get(name, cell) != cell
    }
    revision = events.add(db, stamp, action, "universities", new.name, detail=detail)
    if old:
        universities.remove(db, old.name)
        respelling.hand_over(db, old.name, new.name)
    universities.put(db, new)
    respelling.follow(db, stamp)
    if events.latest(db) > revision:
        programme = records.view(db)
        if problems := check_programme(programme) or [found.problem for found in contradictions(programme)]:
            raise Invalid([replace(problem, column="") for problem in problems[:10]])


def _parse(cells: Mapping[str, str], before: University | None, known: Directory) -> University:
    problems: list[Problem] = []
    name = _text(cells.get("name", ""), "name", problems)
    if not (problems or folded(name)):
        problems.append(Problem(_("Give the university a name."), "name"))
    elif ";" in name and not (before and before.name == name):
        problems.append(Problem(_("A name has no semicolon."), "name"))
    lines = [*cells.get("spellings", "").splitlines(), *([before.name] if before else [])]
    spellings = dict.fromkeys(_text(line, "spellings", problems) for line in lines)
    domains = tuple(dict.fromkeys(re.findall(r"[^\s,;@]+", cells.get("domains", "").lower())))
    if len(domains) > _MOST or not all(re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})+", domain) for domain in domains):
        problems.append(Problem(_("These are not domains."), "domains", fix=_("Write them like example.edu, ac.id.")))
    if len(spellings) > _MOST:
        fix = _("List at most %(most)d.") % {"most": _MOST}
        problems.append(Problem(_("This list is too long."), "spellings", fix=fix))
    if (zone := cells.get("zone", "")) and zone not in term.zones():
        problems.append(Problem(_("Choose a time zone from the list."), "zone"))
    new = replace(
        before or University(name, known.new_code(name)),
        name=name,
        spellings=tuple(text for text in spellings if folded(text) and text != name),
        domains=domains,
        zone=zone,
    )
    if problems := problems or list(_taken(new, known)):
        raise Invalid(problems)
    return new


def _text(cell: str, column: str, problems: list[Problem]) -> str:
    """As any row's university is read."""
    try:
        return parse(COURSES, {"id": "any course", "university": cell}, Known()).university
    except Invalid as error:
        problems += (replace(problem, column=column) for problem in error.problems)
        return ""


def _taken(new: University, known: Directory) -> Iterator[Problem]:
    owners = [("name", new.name, known.spelled(new.name)), *(("spellings", s, known.spelled(s)) for s in new.spellings)]
    owners += [("domains", d, one) for one in known.by_name.values() for d in one.domains if d in new.domains]
    for column, value, owner in owners:
        if owner and owner.code != new.code:
            message = _("“%(value)s” already belongs to %(university)s.") % {"value": value, "university": owner.name}
            yield Problem(message, column, value, _("If the two are one university, merge them."))
