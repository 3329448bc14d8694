"""One request as a handler sees it: who is asking, what they sent, and a connection."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b
from typing import Any

from aiohttp import web
from multidict import MultiDict
from sqlite_utils import Database

from matcher.model import Programme
from service.actions import addresses, term
from service.actions.sign_on import fixed, may_link
from service.programme.hosts import host_of
from service.programme.problems import Problem
from service.programme.stand_ins import without_stand_ins
from service.programme.universities import University
from service.store import (
    admissions,
    approvals,
    contacts,
    events,
    people,
    records,
    releases,
    scope,
    settings,
    timetables,
    tokens,
    universities,
)
from service.store.admissions import ENTRY
from service.store.events import Stamp
from service.store.paging import Query
from service.store.people import Filter
from service.store.reports import Report
from service.store.settings import Settings
from service.store.sign_on import Arrival, Provider, arrival, providers
from service.store.timetables import Stored
from service.store.tokens import Identity, Role
from service.web import cookies
from service.web.remits import is_open_to_universities

PUBLIC_URL = web.AppKey("public_url", str)


def serial(text: str) -> int:
    """A number that counts from 1, or 0 for any other text."""
    return int(text) if text.isdecimal() and len(text) < 9 else 0


@dataclass
class Visit:
    """`secret` is the browser's own, from a cookie. `problems` are set when a form is shown again."""

    request: web.Request
    db: Database
    now: float
    secret: str
    body: bytes
    form: MultiDict[str]
    problems: Sequence[Problem] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    prepared: Any = None
    holds_writer: bool = False

    @cached_property
    def person(self) -> Identity | None:
        return self._session(cookies.PERSON, ("student", "lecturer"))

    @cached_property
    def coordinator(self) -> Identity | None:
        return self._session(cookies.COORDINATOR, ("coordinator",))

    @cached_property
    def client(self) -> Identity | None:
        scheme, _space, token = self.request.headers.get("Authorization", "").partition(" ")
        return tokens.holder(self.db, token.strip(), "api", self.now) if scheme.lower() == "bearer" else None

    @cached_property
    def providers(self) -> list[Provider]:
        return providers(self.db)

    @cached_property
    def arrival(self) -> Arrival | None:
        """Someone who has signed on with a campus account, and has no entry yet."""
        token = self.request.cookies.get(cookies.ARRIVAL, "")
        return None if self.person or self.coordinator else arrival(self.db, token, self.now)

    def fixed(self, role: Role) -> dict[str, str]:
        """The fields of a first entry that their campus account settles."""
        return fixed(self.arrival, role)

    @property
    def linkable(self) -> list[tuple[Identity, Provider]]:
        """Who is signed in, with each provider at which they may have an account."""
        pairs = ((holder, one) for one in self.providers for holder in (self.person, self.coordinator) if holder)
        return [(holder, one) for holder, one in pairs if may_link(self.db, holder, one.university)]

    @cached_property
    def settings(self) -> Settings:
        return settings.load(self.db)

    @cached_property
    def programme(self) -> Programme:
        return records.view(self.db)

    @cached_property
    def choices(self) -> Programme:
        """The programme without its stand-ins: what a page may list, link to or offer to pick."""
        return without_stand_ins(self.programme)

    @cached_property
    def report(self) -> Report | None:
        release = releases.latest(self.db)
        return Report(self.db, release) if release else None

    @cached_property
    def campus_timetables(self) -> list[Stored]:
        return timetables.kept(self.db)

    @property
    def campuses(self) -> list[Stored]:
        return [stored for stored in self.campus_timetables if stored.status == "published"]

    @cached_property
    def universities(self) -> list[University]:
        return universities.all_of(self.db)

    @property
    def university(self) -> str:
        """The one that this request is narrowed to, if any."""
        return scope.university_of(self.db)

    def hosts(self, key: str) -> bool:
        """Whether this class is theirs to change."""
        class_ = self.programme.classes.get(key) or releases.last_of(self.db, key) if self.university else None
        return not self.university or (class_ is not None and host_of(self.programme, class_) == self.university)

    def may(self, path: str) -> bool:
        return not self.university or is_open_to_universities(path)

    @property
    def stamp(self) -> Stamp:
        """For changes made with authority."""
        return Stamp(str(self.client or self.coordinator), self.now)

    @cached_property
    def seen(self) -> int:
        """The revision that a page's forms are filled in from. One that is shown again keeps its own."""
        return serial(self.form.get("seen", "")) or events.latest(self.db)

    @property
    def key(self) -> str:
        return self.request.match_info["key"]

    @property
    def query(self) -> Query:
        return Query(self.request.query.get("q", "")[:200], serial(self.request.query.get("page", "")))

    @property
    def csrf_token(self) -> str:
        return self.derive("csrf")

    def derive(self, *words: str) -> str:
        """A token that only this browser can come by, the same each time: so a form sent twice makes one link."""
        key = blake2b(self.secret.encode(errors="replace")).digest()  # unlike hmac, this does not give up the GIL
        return base64.urlsafe_b64encode(blake2b("\0".join(words).encode(), key=key, digest_size=24).digest()).decode()

    @property
    def origin(self) -> str:
        return self.request.app[PUBLIC_URL] or f"{self.request.scheme}://{self.request.host}"

    def link(self, token: str) -> str:
        return f"{self.origin}/enter/{token}"

    @property
    def fresh_link(self) -> str:
        """The person's private link. Only its hash is stored, so it is known only while the browser still holds it."""
        token = self.request.cookies.get(cookies.RECEIPT, "")
        return (
            self.link(token) if self.person and tokens.holder(self.db, token, "link", self.now) == self.person else ""
        )

    @property
    def feed_token(self) -> str:
        """The same for as long as this session lasts, so that the page can show it again."""
        return self.derive("feed", self.request.cookies.get(cookies.PERSON, ""))

    @property
    def unproven(self) -> str:
        """The person's address, if it waits for proof."""
        is_owed = self.person and self.settings.mail and not addresses.is_proven(self.db, self.person)
        return addresses.address_of(self.db, self.person) if self.person and is_owed else ""

    @cached_property
    def zone(self) -> str:
        """The one that the reader has chosen, or else their university's."""
        chosen = (self.person and contacts.of(self.db, self.person).zone) or self.request.cookies.get(cookies.ZONE)
        chosen = chosen or (self.person and universities.zone_of(self.db, self.person))
        return chosen if chosen and chosen in term.zones() else self.settings.zone

    @property
    def is_held_back(self) -> bool:
        """Whether the person's entry counts only once their address is proven."""
        return bool(
            self.person and self.person.role == "student" and ENTRY in admissions.of(self.db, self.person.subject)
        )

    def to_decide(self, state: str) -> int:
        """How many requests are `waiting`, or entries `unproven`, of those that this coordinator may see."""
        return approvals.count(self.db, approvals.Filter(state)) if self.settings.phase != "closed" else 0

    def unproven_among(self, students: Sequence[str]) -> set[str]:
        """Nobody, with mail off."""
        return set(people.keys(self.db, Filter("student", status="unproven"), students) if self.settings.mail else ())

    def set_cookie(self, response: web.StreamResponse, name: str, value: str) -> None:
        secure = self.request.secure or self.request.app[PUBLIC_URL].startswith("https:")
        response.set_cookie(name, value, max_age=cookies.LIVES[name], httponly=True, samesite="Lax", secure=secure)

    def _session(self, cookie: str, roles: tuple[str, ...]) -> Identity | None:
        holder = tokens.holder(self.db, self.request.cookies.get(cookie, ""), "session", self.now)
        return holder if holder and holder.role in roles else None
