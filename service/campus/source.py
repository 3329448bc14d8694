"""A campus programme as it was read, from tables or from a FET file."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from matcher.model import Programme
from service.programme.problems import Problem


@dataclass(frozen=True)
class Source:
    """A FET file has its own names for `days` and `hours`, which need not be a real week, and may need `no_room`."""

    programme: Programme
    notices: list[Problem] = field(default_factory=list)
    days: Mapping[int, str] = field(default_factory=dict)
    hours: Mapping[str, str] = field(default_factory=dict)
    no_room: Collection[str] = ()
    is_real_week: bool = True
    not_applied: Mapping[str, int] = field(default_factory=dict)
