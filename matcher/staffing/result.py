"""What staffing returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from matcher.model import Class
from matcher.staffing.facts import Load, Vacancy


@dataclass(frozen=True, kw_only=True)
class Staffing:
    """Every listed class in id order. `bound` is a proven floor on `unstaffed`.

    `goals` names the goals in their order, and `proven` is how many of them, from the first, are proven at their best.
    """

    classes: tuple[Class, ...]
    vacancies: tuple[Vacancy, ...]
    under_minimum: tuple[Load, ...]
    figures: Mapping[str, int]
    bound: int
    goals: tuple[str, ...]
    proven: int
    exchange: bool
    method: str
    seed: int
    seconds: float

    @property
    def unstaffed(self) -> int:
        return len(self.vacancies)

    @property
    def optimal(self) -> bool:
        return self.unstaffed == self.bound
