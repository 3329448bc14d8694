"""OpenID Connect: the authorisation code flow with PKCE and a nonce, and what Google and Entra need besides."""

import base64
import hashlib
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import quote_plus

from joserfc import jws, jwt
from joserfc.errors import JoseError

from service.sign_on.answers import Claims, Failed, text
from service.sign_on.discovery import Discovered, Discovery
from service.sign_on.fetching import fetch_object, unreadable, with_query
from service.store.sign_on import Provider
from service.translations.translate import _

GOOGLE = "https://accounts.google.com"
ENTRA = "https://login.microsoftonline.com/{tenant}/v2.0"
LEEWAY_SECONDS = 60

_ALGORITHMS = [*(f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)), "EdDSA", "Ed25519"]
_REGISTRY = jws.JWSRegistry(algorithms=_ALGORITHMS, strict_check_header=False)
_MALFORMED = (JoseError, ValueError, TypeError, KeyError, RecursionError)


class Attempt(NamedTuple):
    """One browser's try at signing on. The provider sends it back to `redirect`."""

    redirect: str
    state: str
    nonce: str
    verifier: str


def first_address(provider: Provider, found: Discovered, attempt: Attempt) -> str:
    challenge = base64.urlsafe_b64encode(hashlib.sha256(attempt.verifier.encode()).digest()).rstrip(b"=").decode()
    query = {
        "response_type": "code",
        "client_id": provider.client,
        "redirect_uri": attempt.redirect,
        "scope": " ".join(dict.fromkeys(("openid", "email", "profile", *provider.scopes.split()))),
        "state": attempt.state,
        "nonce": attempt.nonce,
        "code_challenge": challenge,
        "code_challenge_method": "S256",
    }
    has_chooser = provider.kind in ("google", "entra")  # many people have a private account there as well
    return with_query(found.authorization, query | ({"prompt": "select_account"} if has_chooser else {}))


async def claims(
    provider: Provider, domains: Sequence[str], discovery: Discovery, attempt: Attempt, query: Mapping[str, str]
) -> Claims:
    """Of whoever the provider sent back with this query. `domains` are the university's."""
    if not query.get("code") or "error" in query:
        raise Failed(_("The university did not sign you in."))
    if "iss" in query:
        _require_issuer(provider, query["iss"])
    found = await discovery.of(provider.issuer)
    tokens = await _redeemed(provider, found, attempt, query["code"])
    if not isinstance(token := tokens.get("id_token"), str):
        raise unreadable(found.token)
    # The keys may have been changed since they were fetched.
    given = _verified(token, found) or _verified(token, await discovery.afresh(provider.issuer))
    if not given:
        raise Failed(_("The answer does not bear the university’s signature."))
    _require_for_us(provider, given, attempt.nonce)
    _require_member(provider, given, domains)
    wanted = filter(None, ("name", "email", provider.number_claim))
    if provider.kind == "openid" and found.userinfo and not all(map(given.get, wanted)):
        given = await _with_userinfo(given, found, text(tokens.get("access_token")))
    is_entra = provider.kind == "entra"
    return Claims(
        given["sub"],
        text(given.get("name")) or f"{text(given.get('given_name'))} {text(given.get('family_name'))}".strip(),
        text(given.get("email")) or (text(given.get("preferred_username")) if is_entra else ""),
        not is_entra and (given.get("email_verified") is True or given.get("email_verified") == "true"),
        text(given.get(provider.number_claim)) if provider.number_claim else "",
    )


async def _redeemed(provider: Provider, found: Discovered, attempt: Attempt, code: str) -> dict[str, Any]:
    form = {"grant_type": "authorization_code", "code": code}
    form |= {"redirect_uri": attempt.redirect, "code_verifier": attempt.verifier}
    if not found.takes_basic:
        return await fetch_object(found.token, form | {"client_id": provider.client, "client_secret": provider.secret})
    pair = f"{quote_plus(provider.client)}:{quote_plus(provider.secret)}"
    return await fetch_object(found.token, form, f"Basic {base64.b64encode(pair.encode()).decode()}")


def _verified(token: str, found: Discovered) -> dict[str, Any] | None:
    """Its claims, if one of the provider's keys signed it."""
    for key in found.keys:
        with suppress(*_MALFORMED):
            return jwt.decode(token, key, registry=_REGISTRY).claims
    return None


def _require_issuer(provider: Provider, issuer: object) -> None:
    short = provider.issuer.removeprefix("https://") if provider.kind == "google" else provider.issuer
    if issuer not in (provider.issuer, short):
        raise Failed(_("The answer came from another issuer than the university’s."))


def _require_for_us(provider: Provider, given: Mapping[str, Any], nonce: str) -> None:
    _require_issuer(provider, given.get("iss"))
    audience = given["aud"] if isinstance(given.get("aud"), list) else [given.get("aud")]
    party = given.get("azp", provider.client if len(audience) == 1 else None)
    if provider.client not in audience or party != provider.client:
        raise Failed(_("The answer was meant for another application."))
    if given.get("nonce") != nonce:
        raise Failed(_("The answer belongs to another attempt to sign in."))
    times, now = [given.get("exp"), given.get("iat"), given.get("nbf", 0)], time.time()
    ends, *starts = (moment if isinstance(moment, int | float) else float("nan") for moment in times)
    if not (ends > now - LEEWAY_SECONDS and all(start < now + LEEWAY_SECONDS for start in starts)):
        raise Failed(_("The answer has expired, or a server’s clock is wrong."))
    if not (isinstance(given.get("sub"), str) and given["sub"]):
        raise Failed(_("The answer does not say who you are."))


def _require_member(provider: Provider, given: Mapping[str, Any], domains: Sequence[str]) -> None:
    """Anyone can have an account at Google or Microsoft, even on a university's address."""
    if provider.kind == "entra" and text(given.get("tid")).lower() != provider.tenant:
        raise Failed(_("This account belongs to another organisation. Choose your campus account."))
    domain = text(given.get("hd")).lower()
    if provider.kind == "google" and not any(f".{domain}".endswith(f".{own}") for own in domains):
        raise Failed(_("This account is not in the university’s domain. Choose your campus account."))


async def _with_userinfo(given: dict[str, Any], found: Discovered, access_token: str) -> dict[str, Any]:
    """Many providers put only the subject in the token. An address counts as verified only where it was given."""
    more = await fetch_object(found.userinfo, authorization=f"Bearer {access_token}")
    if more.get("sub") != given["sub"]:
        raise Failed(_("The answer does not say who you are."))
    source = given if given.get("email") else more
    return more | given | {name: source.get(name) for name in ("email", "email_verified")}
