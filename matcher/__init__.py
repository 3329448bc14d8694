"""Pure computation: frozen records in, results out.

Importing this package is cheap. The compiler behind the search loads when a job is first called.
"""

from matcher.campus.result import Timetable
from matcher.checking.rules import Violation
from matcher.checking.verify import verify
from matcher.model import (
    Blocked,
    Class,
    Cohort,
    Competence,
    Course,
    Lecturer,
    Meeting,
    Pin,
    Programme,
    Quota,
    Room,
    Student,
    Timeslot,
)
from matcher.result import Advice, Assignment, Miss, Result, Seat, Start
from matcher.search.budget import Listener
from matcher.staffing.criteria import DEFAULT_PREFER
from matcher.staffing.result import Staffing

__all__ = [
    "Advice",
    "Assignment",
    "Blocked",
    "Class",
    "Cohort",
    "Competence",
    "Course",
    "Lecturer",
    "Meeting",
    "Miss",
    "Pin",
    "Programme",
    "Quota",
    "Result",
    "Room",
    "Seat",
    "Staffing",
    "Student",
    "Timeslot",
    "Timetable",
    "Violation",
    "match",
    "staff",
    "timetable",
    "verify",
]

METHODS = ("csa", "exact", "csa-basic", "ga", "abc")
POLICIES = ("most", "draft")
TIMETABLE_METHODS = ("csa", "ga")
STAFFING_METHODS = ("auto", "exact", "csa")


def match(
    programme: Programme,
    *,
    seed: int = 0,
    seconds: float | None = None,
    method: str = "csa",
    previous: Assignment | None = None,
    guarantee: bool = False,
    prefer: str = DEFAULT_PREFER,
    exchange: bool = True,
    progress: Listener | None = None,
    policy: str = "most",
    start: Assignment | None = None,
    thorough: bool = False,
) -> Result:
    """Chooses classes and seats students so that the fewest requests go unserved.

    The search stops on work done, so one input and seed give one result, unless `seconds` cuts it short.
    It moves as few of the `previous` seats as it can, and with `guarantee` takes no course away.
    A `start` is an earlier result whose seats give no claim. Under the `draft` policy, students take turns instead.
    If `thorough`, a first run works several times as long at the choice of classes and its proof while a gap remains.
    Listed classes that have no lecturer are staffed first, as `staff` does with `prefer` and `exchange`.
    Raises ValueError for a course with too many ways, and for a paper's method on a programme with rules.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {METHODS}, not {method!r}")
    if policy not in POLICIES:
        raise ValueError(f"policy must be one of {POLICIES}, not {policy!r}")
    if start and (previous or guarantee):
        raise ValueError("start cannot be given with previous or guarantee")
    from matcher.matching.job import run

    earlier = Start(start.classes, start.seats, start.prices, start.stamp, start.proof) if start else previous
    return run(
        programme,
        seed,
        method,
        earlier,
        guarantee,
        prefer,
        exchange,
        policy,
        thorough and not earlier,
        seconds,
        progress,
    )


def staff(
    programme: Programme,
    *,
    prefer: str = DEFAULT_PREFER,
    exchange: bool = True,
    method: str = "auto",
    seed: int = 0,
    seconds: float | None = None,
    progress: Listener | None = None,
) -> Staffing:
    """Gives listed classes their lecturers: fewest unstaffed, fewest under a minimum, and then as `prefer` lists.

    Without `exchange`, nobody teaches for another university. One input and seed give one result, as with `match`.
    """
    if method not in STAFFING_METHODS:
        raise ValueError(f"method must be one of {STAFFING_METHODS}, not {method!r}")
    from matcher.staffing.solve import run

    return run(programme, prefer, exchange, method, seed, seconds, progress)


def timetable(
    programme: Programme,
    *,
    method: str = "csa",
    seed: int = 0,
    seconds: float | None = None,
    progress: Listener | None = None,
) -> Timetable:
    """Places campus meetings in periods and rooms: fewest unplaced, and then the most even daily loads.

    Each timeslot must be one period of one day. One input and seed give one result, as with `match`.
    """
    if method not in TIMETABLE_METHODS:
        raise ValueError(f"method must be one of {TIMETABLE_METHODS}, not {method!r}")
    from matcher.campus.solve import run

    return run(programme, method, seed, seconds, progress)
