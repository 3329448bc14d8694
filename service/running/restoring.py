"""A result that brings back an earlier release's seats, with the figures and proof of the programme as it is."""

from dataclasses import replace

from matcher import Programme, Result
from matcher.checking.proof import proven
from service.outcomes.comparison import compare


def as_restored(programme: Programme, base: Result, held: Result, free: Result) -> Result:
    """The proof of `held` is good only while the old seats are pinned, so it takes that of an ordinary run, `free`."""
    asking = {(student.id, course) for student in programme.students.values() for course in student.courses}
    moved = sum(change.kind != "gained" and change[1:3] in asking for change in compare(base, held)[1])
    proof, bound, certified = free.proof, free.bound, free.certified_bound
    if _staffing(programme, held) != _staffing(programme, free):  # which that proof takes as given
        proof = tuple(row for row in proof if row.kind != "given")
        bound = certified = proven(programme, proof).bound
    return replace(held, proof=proof, bound=bound, certified_bound=certified, moved=moved, stamp="")


def _staffing(programme: Programme, result: Result) -> dict[str, str]:
    return {class_.id: class_.lecturer for class_ in result.classes if class_.id in programme.classes}
