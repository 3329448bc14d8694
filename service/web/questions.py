"""The page that comes before a change that costs someone something, or that overwrites a newer one."""

from collections import defaultdict
from typing import Any

from aiohttp import web

from service.actions import addresses
from service.actions.consequences import Answer, Unagreed
from service.outcomes.harm import Harm
from service.store import events, records, releases, seats
from service.store.tokens import Identity
from service.web.pages import render
from service.web.visit import Visit, serial
from service.wording.harm import harm_in_words, threat_in_words

_OWN_FIELDS = ("csrf", "seen", "agreed")
_MOST_GROUPS, _MOST_NAMES = 40, 60


def answer(visit: Visit) -> Answer:
    return Answer(serial(visit.form.get("seen", "")) or None, visit.form.get("agreed", ""))


def ask(visit: Visit, question: Unagreed) -> web.Response:
    """Its button sends the same form again, with the answer."""
    back = _back(visit)
    fields = [(name, value) for name, value in visit.form.items() if name not in _OWN_FIELDS]
    form: dict[str, Any] = {"fields": fields, "revision": events.latest(visit.db), "back": back, "own_address": back}
    form |= {"harm": question.harm, "newer": question.newer}
    if not visit.request.path.startswith("/coordinator"):
        return render(visit, "giving_up.html", 409, own_zone=True, **form)
    return render(visit, "coordinator/question.html", 409, **form, **_facts(visit, question.harm))


def _facts(visit: Visit, harm: Harm) -> dict[str, Any]:
    groups = defaultdict(list)
    for threat in harm.threats:
        groups[threat.course, threat.why].append(threat)
    shown = sorted(groups.items(), key=lambda group: (group[0][1] == "new_time", -len(group[1])))[:_MOST_GROUPS]
    records.fetch(visit.programme.students, (threat.student for _key, own in shown for threat in own[:_MOST_NAMES]))
    told = _told(visit, harm) if visit.settings.mail else []
    unreached = addresses.unreachable(visit.db, told)
    return {
        "costs": harm_in_words(harm.counts),
        "groups": [(course, threat_in_words(why), own) for (course, why), own in shown],
        "more_groups": len(groups) - len(shown),
        "most_names": _MOST_NAMES,
        "mailed": len(told) - len(unreached),
        "unreached": unreached,
    }


def _back(visit: Visit) -> str:
    """The page that the form was on."""
    if not visit.request.path.startswith("/coordinator"):
        return "/me"
    page = visit.form.get("page_of_form", "")
    return page if page.startswith("/coordinator") and page.isprintable() else "/coordinator"


def _told(visit: Visit, harm: Harm) -> list[Identity]:
    students = {threat.student for threat in harm.threats}
    orphaned = seats.in_classes(visit.db, releases.last_number(visit.db), (class_.id for class_ in harm.orphans))
    students |= {seat.student for seat in orphaned}
    return [Identity("student", key) for key in sorted(students)]
