"""The cookies, and how many seconds each lives. A coordinator has their own, so they can try the forms as well."""

from service.actions.access import SESSION_LIFE
from service.store.sign_on import ARRIVAL_LIFE
from service.store.tokens import Identity

BROWSER = "sekelas_browser"
PERSON = "sekelas_person"
COORDINATOR = "sekelas_coordinator"
RECEIPT = "sekelas_receipt"
ARRIVAL = "sekelas_arrival"
LANGUAGE = "sekelas_language"
ZONE = "sekelas_zone"

LIVES = {
    BROWSER: 6 * SESSION_LIFE,
    PERSON: SESSION_LIFE,
    COORDINATOR: SESSION_LIFE,
    RECEIPT: 60 * 60,
    ARRIVAL: ARRIVAL_LIFE,
    LANGUAGE: 12 * SESSION_LIFE,
    ZONE: 12 * SESSION_LIFE,
}


def of_session(holder: Identity) -> str:
    return COORDINATOR if holder.role == "coordinator" else PERSON
