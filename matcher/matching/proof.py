"""A result's proof: what it takes as given, and the bound that the checker finds in it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from matcher.checking.proof import proven
from matcher.checking.supply import could_be_staffed
from matcher.model import Class, Programme
from matcher.result import Price, Result


def given(programme: Programme, standing: Sequence[Class]) -> Iterator[Price]:
    """What was settled before the search and could have been otherwise: staffing, and promised classes."""
    staffable = {class_.id for class_ in could_be_staffed(programme)}
    for class_ in standing:
        if class_.id in staffable or class_.id not in programme.classes:
            yield Price.of("given", class_.id, class_.lecturer)


def certified(programme: Programme, result: Result) -> Result:
    """The result comes with integer programming's bound, if it has one. The search's own word counts for nothing."""
    floor, faults = proven(programme, result.proof)
    if faults:  # an earlier result's, under a forged stamp
        return certified(programme, replace(result, proof=(), bound=0, stamp=""))
    return replace(result, certified_bound=floor, bound=max(floor, result.bound))
