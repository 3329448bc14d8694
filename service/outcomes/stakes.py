"""What a change of phase would mean, as things stand."""

from typing import NamedTuple

from sqlite_utils import Database

from service.store import attention, people, records
from service.store.releases import Release


class Stakes(NamedTuple):
    """`holders` are students with a seat. All with a request or an offer are `mailed` or `unreached`."""

    seats: int
    holders: int
    unserved: int
    mailed: int
    unreached: int
    unproven_holders: int
    offers: int


def stakes(db: Database, release: Release) -> Stakes:
    holders, unproven = (
        attention.holders(db, release.number),
        set(people.keys(db, people.Filter("student", status="unproven"))),
    )
    told = attention.with_entries(db)
    unreached = len(told.intersection(attention.unreachable(db)))
    return Stakes(
        seats=release.summary["requests"] - release.summary["unserved"],
        holders=len(holders),
        unserved=release.summary["unserved"],
        mailed=len(told) - unreached,
        unreached=unreached,
        unproven_holders=len(holders & unproven),
        offers=len(records.Rows(db, records.WAITING)),
    )
