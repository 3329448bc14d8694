"""How far a run is, in words and as a share of its stage."""

from matcher.search.budget import Progress
from service.translations.translate import _
from service.wording.spelling import number

_HALF_COMPILED_SECONDS = 10


def described(progress: Progress, elapsed: float) -> tuple[str, float]:
    """The compiler does not say how far it is, so that share is a guess from the time."""
    stages = {
        "compile": _("Preparing the solver. This happens once."),
        "staff": _("Staffing classes."),
        "open": _("Choosing classes."),
        "bound": _("Working out the best possible."),
        "search": _("Seating students."),
        "refine": _("Refining the rosters."),
    }
    best = "" if progress.best is None else _("Unserved so far: %(count)s.") % {"count": number(progress.best)}
    guess = round(1 - 0.5 ** (max(0, elapsed) / _HALF_COMPILED_SECONDS), 2)
    return f"{stages.get(progress.stage, '')} {best}".strip(), guess if progress.stage == "compile" else progress.done
