"""Picks the search that a programme needs, and runs it under the programme's pins."""

from collections import Counter
from dataclasses import replace
from operator import itemgetter

from matcher.checking.pins import pinned_seats
from matcher.checking.ways import Offering
from matcher.matching.pins import under_pins
from matcher.matching.proof import certified
from matcher.matching.run import Match
from matcher.model import Programme
from matcher.result import Assignment, Result
from matcher.search.budget import Listener
from matcher.ways.catalogue import RulesIgnored, has_rules


def run(
    programme: Programme,
    seed: int,
    method: str,
    previous: Assignment | None,
    guarantee: bool,
    prefer: str,
    exchange: bool,
    policy: str,
    thorough: bool,
    seconds: float | None,
    progress: Listener | None,
) -> Result:
    programme = programme.running()
    if is_ruled := has_rules(programme):
        if method not in ("csa", "exact"):
            raise RulesIgnored(method)
        offering = Offering(programme, programme.classes.values())
        for course in programme.courses:
            offering.ways(course)  # refuses too many
    kind = _kind(is_ruled, policy)
    pinned = {key: len({class_.course for class_ in own}) for key, own in pinned_seats(programme).held.items()}

    def solve(programme: Programme, previous: Assignment | None) -> Result:
        return kind(programme, seed, method, previous, guarantee, prefer, exchange, policy, pinned).run(
            seconds, progress, thorough
        )

    result = under_pins(programme, previous, solve) if programme.pins else solve(programme, previous)
    result = certified(programme, result)
    return _with_shares(programme, _with_small_classes(programme, result) if is_ruled else result, policy)


def _kind(is_ruled: bool, policy: str) -> type[Match]:
    """A programme loads only the code that it needs."""
    if policy == "draft":
        from matcher.matching.drafted import DraftMatch, RuledDraftMatch

        return RuledDraftMatch if is_ruled else DraftMatch
    if is_ruled:
        from matcher.matching.ruled import RuledMatch

        return RuledMatch
    return Match


def _with_shares(programme: Programme, result: Result, policy: str) -> Result:
    students, served = programme.students, set(map(itemgetter(0, 1), result.seats))
    held = Counter(map(itemgetter(0), served))
    return replace(
        result,
        policy=policy,
        priority=sum(students[key].priority * count for key, count in held.items()),
        unevenness=sum(count * count for count in held.values()),
        first_choices=sum((key, students[key].courses[0]) in served for key in held),
    )


def _with_small_classes(programme: Programme, result: Result) -> Result:
    enrolled = Counter(seat.class_id for seat in result.seats)
    small = (
        c.id for c in result.classes if c.lecturer and enrolled[c.id] < (programme.courses[c.course].min_size or 0)
    )
    return replace(result, small_classes=tuple(small))
