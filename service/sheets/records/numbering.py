"""The universities that rows name, and ids for people whose number someone at another one has."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from service.programme.numbers import Homes, Who, agrees, may_be_same
from service.programme.problems import Problem, a_few
from service.programme.tables import Person
from service.programme.universities import Directory
from service.sheets.answers import Dialogue
from service.sheets.shapes.shape import Row
from service.translations.translate import _

_REFERENCES = {
    "classes": ("lecturer", "lecturers"),
    "competence": ("lecturer", "lecturers"),
    "pins": ("student", "students"),
}


class Numbering:
    """With no `homes` there is no database, so the files' spellings are left as they are."""

    def __init__(self, homes: Homes | None, dialogue: Dialogue) -> None:
        self.homes, self._respells, self._dialogue = homes or Homes(), homes is not None, dialogue
        self._meant: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)  # by table, number and university
        self._holders: dict[str, dict[str, list[Who]]] = {}

    @property
    def spelling(self) -> Directory:
        return self.homes.directory if self._respells else Directory()

    def learn(self, rows: Sequence[Row]) -> None:
        """Of several ways to write a new university, the commonest is its name."""
        naming = [(row, name) for row in rows if (name := " ".join(str(row.cells.get("university") or "").split()))]
        if naming and not self.homes.own:
            names = (name for name, _count in Counter(name for _row, name in naming).most_common())
            self.homes = replace(self.homes, directory=self.homes.directory.knowing(names))
        for row, name in naming if self._respells else ():
            row.cells["university"] = self.homes.directory.name_of(name)

    def qualify(self, table: str, rows: Sequence[Row], stored: Mapping[str, Person]) -> None:
        """Those who are stored under their university keep their ids, whatever the order of the rows."""
        if sum(len(one.codes) for one in self.homes.directory.by_name.values()) < 2 and not self.homes.own:
            return
        holders, listed, moved = self._holders_of(table, stored), set[str](), defaultdict[str, list[str]](list)
        people = [(row, Who.of(row.cells)) for row in rows if row.cells.get("id")]
        for row, who in sorted(people, key=lambda one: not self.homes.held(one[1], holders[one[1].id.casefold()])):
            others = holders[self.homes.directory.number_of(who.id).casefold()]
            if row.implied and not who.university and who.id in stored and not self.homes.held(who, others):
                continue
            key = self.homes.id_for(who, others, lambda a, b: (agrees if b.id in listed else may_be_same)(a, b))
            if home := self.homes.of_given(who):
                listed.add(key)
                if all(one.id != key for one in others):
                    others.append(who._replace(id=key, university=home))
            self._meant[table, who.id][home] = key
            if key != who.id:
                row.cells["id"] = key
                moved[row.place] += [key] * (key not in stored)
        for place, keys in moved.items():
            message = _("Someone at another university has the same number, so these people get the ids %(ids)s.")
            shown = {"ids": a_few(list(dict.fromkeys(keys)), 5)}
            self._dialogue.notices += [Problem(message % shown, file=place)] if keys else []

    def refer(self, table: str, rows: Sequence[Row], stored: Mapping[str, Mapping[str, Person]]) -> None:
        """A number means whom these files list under it, or else the acting university's own person."""
        column, people = _REFERENCES.get(table, ("", ""))
        for row in rows:
            if not (number := row.cells.get(column)) or (row.links and column in row.links):
                continue
            who = Who(number, row.cells.get("university", ""))
            if meant := self._meant.get((people, number)):
                only = next(iter(meant.values())) if len(meant) == 1 else number
                row.cells[column] = meant.get(self.homes.of_given(who), only)
            elif self.homes.own:
                holders = self._holders_of(people, stored[people])[number.casefold()]
                row.cells[column] = self.homes.held(Who(number), holders) or number

    def _holders_of(self, table: str, stored: Mapping[str, Person]) -> dict[str, list[Who]]:
        if table not in self._holders:
            shown = (Who(one.id, one.university, one.name, one.email) for one in stored.values())
            self._holders[table] = defaultdict(list)
            for one in (*shown, *(one for one in self.homes.hidden(table) if one.id not in stored)):
                self._holders[table][self.homes.directory.number_of(one.id).casefold()].append(one)
        return self._holders[table]
