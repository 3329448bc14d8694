"""Fills an empty database with the synthetic programme in data/demo."""

from sqlite_utils import Database

from service.actions import access, draw, entries, importing, term
from service.resources import DATA
from service.sheets import read_programme
from service.store.events import Stamp
from service.store.tokens import Identity
from service.translations.translate import _

_SEED = 0  # so that the demo is the same each time
_UNIVERSITY = "North Example University"
_PEOPLE = (Identity("student", "S0001"), Identity("lecturer", "L01"))
_WAITING_OFFER = {
    "id": "L90",
    "name": "Demo Lecturer 90",
    "email": "l90@north.example",
    "university": _UNIVERSITY,
    "courses": ["CS340"],
    "timeslots": ["Wed-1300", "Thu-1300"],
    "max_classes": 2,
}


def fill(db: Database, at: float) -> dict[str, str]:
    """Returns a link token for each role, `university` being one university's coordinator.

    One offer is left for the coordinator to approve.
    """
    stamp = Stamp("demo", at)
    term.configure(db, {"name": _("Joint Online Semester (synthetic demo)"), "zone": "Asia/Jakarta"}, stamp)
    draw.set_seed(db, str(_SEED), stamp)
    importing.import_(db, lambda _base: read_programme(DATA / "demo"), stamp)
    entries.register(db, "lecturer", _WAITING_OFFER, access.new_token(), at)
    links: dict[str, str] = {person.role: access.new_token() for person in _PEOPLE}
    for person in _PEOPLE:
        access.issue_link(db, person, links[person.role], stamp)
    links["coordinator"] = access.invite(db, "coordinator@programme.example", stamp)
    return links | {"university": access.invite(db, "coordinator@north.example", stamp, _UNIVERSITY)}
