"""What a form would refuse about a person. A file may hold it, since an export of any database must read back."""

from collections.abc import Iterator, Mapping

from service.programme.addresses import is_plain
from service.programme.tables import Person
from service.translations.translate import _


def people_cautions(stored: Mapping[str, Person], read: Mapping[str, Person]) -> Iterator[tuple[str, str]]:
    """Each is an id and a sentence."""
    ids = {key.casefold(): key for key in stored} if read else {}
    for key, person in read.items():
        if person.email and not is_plain(person.email):
            yield key, _("“%(value)s” is not a plain address, so no mail will go to it.") % {"value": person.email}
        if key not in stored and (other := ids.setdefault(key.casefold(), key)) != key:
            message = _("“%(value)s” and “%(other)s” differ only in case. They count as two people.")
            yield key, message % {"value": key, "other": other}
