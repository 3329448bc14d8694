"""What a valid provider is."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from urllib.parse import urlsplit

from service.programme.problems import Invalid, Problem
from service.sign_on.fetching import is_safe
from service.sign_on.openid import ENTRA, GOOGLE
from service.store.sign_on import Provider
from service.translations.translate import _

_CLIENT = ("issuer", "client", "secret", "number_claim")
_CAS = ("issuer", "number_claim", "address_claim")
FIELDS = {"google": _CLIENT, "entra": (*_CLIENT, "tenant"), "openid": (*_CLIENT, "scopes"), "cas3": _CAS, "cas2": _CAS}

_LONGEST = 1000
_TENANT = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_CHANGEABLE = ("email", "preferred_username", "upn", "unique_name", "name", "given_name", "family_name", "nickname")


def read(before: Provider, cells: Mapping[str, str], domains: Sequence[str], others: Sequence[Provider]) -> Provider:
    """A blank secret keeps the old one, unless that would now be sent elsewhere."""
    if (kind := cells.get("kind", "")) not in FIELDS:
        raise Invalid([Problem(_("Choose a kind of provider."), "kind")])
    given = {name: cells.get(name, "").strip() for name in FIELDS[kind]}
    new = Provider(before.university, before.code, before.origin, kind, **given)
    tenant = new.tenant.lower()
    issuer = new.issuer or {"google": GOOGLE, "entra": ENTRA.format(tenant=tenant)}.get(kind, "")
    new = replace(new, tenant=tenant, issuer=issuer.rstrip("/").removesuffix("/login") if new.is_cas else issuer)
    if not (new.secret or new.is_cas) and (new.issuer, new.client) == (before.issuer, before.client):
        new = replace(new, secret=before.secret)
    odd = [name for name, cell in given.items() if len(cell) > _LONGEST or not cell.isprintable()]
    problems = [Problem(_("This must be one short line."), name) for name in odd]
    if problems := problems or [*_of_issuer(new, others), *_of_client(new, domains)]:
        raise Invalid(problems)
    return new


def _of_issuer(new: Provider, others: Sequence[Provider]) -> Iterator[Problem]:
    if new.kind == "entra" and not _TENANT.fullmatch(new.tenant):
        yield Problem(_("Enter the directory (tenant) id, which has 32 digits and letters in five groups."), "tenant")
    elif not is_safe(new.issuer) or "?" in new.issuer:
        yield Problem(_("Enter an address that begins with https://, and has no “?” or “#”."), "issuer")
    elif new.kind == "openid" and urlsplit(new.issuer).hostname in (urlsplit(one).hostname for one in (GOOGLE, ENTRA)):
        yield Problem(
            _("Anyone can have an account there. Choose Google Workspace or Microsoft Entra above."), "issuer"
        )
    elif twin := next(
        (one for one in others if one.issuer == new.issuer and not one.kind == new.kind == "google"), None
    ):
        yield Problem(_("%(university)s uses this issuer already.") % {"university": twin.university}, "issuer")


def _of_client(new: Provider, domains: Sequence[str]) -> Iterator[Problem]:
    if new.is_cas:
        return
    if not new.client:
        yield Problem(_("Enter the client id."), "client")
    if not new.secret:
        yield Problem(_("Enter the client secret."), "secret")
    if new.kind == "google" and not domains:
        yield Problem(_("Give the university its mail domains first: only their accounts may sign in."), "kind")
    if new.kind == "entra" and new.number_claim.lower() in _CHANGEABLE:
        yield Problem(_("This claim can change or be wrong, so it must not open an entry."), "number_claim")
