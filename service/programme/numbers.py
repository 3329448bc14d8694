"""Which id a student or staff number stands for, when two universities may use the same one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from service.programme.universities import Directory, folded


class Who(NamedTuple):
    id: str
    university: str = ""
    name: str = ""
    email: str = ""

    @classmethod
    def of(cls, cells: Mapping[str, Any]) -> "Who":
        return cls(*(" ".join(str(cells.get(name) or "").split()) for name in cls._fields))


@dataclass(frozen=True)
class Homes:
    """`own` is the university that acts, if it is not the programme. `hidden` gives a table's people of the others."""

    directory: Directory = field(default_factory=Directory)
    own: str = ""
    hidden: Callable[[str], Iterable[Who]] = lambda _table: ()

    def of(self, who: Who) -> str:
        """The university that they name, or else that of their address."""
        if who.university:
            return self.directory.name_of(who.university)
        return found.name if (found := self.directory.of_address(who.email)) else ""

    def of_given(self, who: Who) -> str:
        """What a university gives with no university is its own."""
        return self.of(who) if who.university else self.own or self.of(who)

    def held(self, who: Who, holders: Sequence[Who]) -> str:
        """The id of that university's person with this number, if any. After a merger it may have two."""
        home = self.of_given(who)
        own = [one for one in holders if (one.university if self.own else self.of(one)) == home]
        found = [(not agrees(who, one), one.id) for one in own if home and self._has_number(one, who)]
        return min(found)[1] if found else ""

    def id_for(self, who: Who, holders: Sequence[Who], is_same: Callable[[Who, Who], bool]) -> str:
        """`holders` have this number, in any case. The programme moves one of another university if `is_same`."""
        university = self.directory.by_name.get(self.of_given(who))
        if not (holders and university) or self.directory.number_of(who.id) != who.id:
            return who.id
        if key := self.held(who, holders):
            return key
        if self.own:
            if university.name != self.own or all(one.university == self.own for one in holders):
                return who.id
        elif len(self.directory.by_name) < 2:
            return who.id
        elif same := [one for one in holders if self.of(one) in ("", university.name) or is_same(who, one)]:
            return min((one.id for one in same if self._has_number(one, who)), default=who.id)
        key, taken = university.qualified(who.id), {one.id for one in holders}
        while key in taken:  # by someone who has changed university since
            key = university.qualified(key)
        return key

    def _has_number(self, holder: Who, who: Who) -> bool:
        return self.directory.number_of(holder.id) == who.id


def has_same_address(one: Who, other: Who) -> bool:
    return bool(one.email) and one.email.casefold() == other.email.casefold()


def agrees(one: Who, other: Who) -> bool:
    return has_same_address(one, other) or (bool(folded(one.name)) and folded(one.name) == folded(other.name))


def may_be_same(one: Who, other: Who) -> bool:
    """They agree in name or address, or there is nothing to compare."""
    return agrees(one, other) or not ((one.name and other.name) or (one.email and other.email))
