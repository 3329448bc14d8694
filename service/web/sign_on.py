"""Signing in with the campus account: the way to the provider, and the way back.

Leaving is a link, as a form may not lead to another site, and it stores nothing. The state is sealed with the browser's
secret, and the nonce and the PKCE verifier are derived from it in the same way.
"""

import hmac
import logging
from collections.abc import Awaitable

from aiohttp import web

from service.actions import access, sign_on
from service.actions.errors import Missing, Refused
from service.actions.sign_on import Welcome
from service.sign_on import cas, openid
from service.sign_on.answers import Failed, Unreachable
from service.sign_on.discovery import Discovered, Discovery
from service.sign_on.fetching import with_query
from service.sign_on.openid import Attempt
from service.store import universities
from service.store.sign_on import Provider
from service.store.tokens import Identity
from service.translations.translate import _
from service.web import cookies
from service.web.calling import Calling, answer
from service.web.pages import redirect, render
from service.web.routing import KEY, POOL, Audience
from service.web.visit import PUBLIC_URL, Visit

log = logging.getLogger(__name__)

DISCOVERY = web.AppKey("discovery", Discovery)
STATE_LIFE = 10 * 60


def redirect_address(visit: Visit, provider: Provider) -> str:
    """Each university has its own, so that no provider can pass off another's answer. It never goes by `Host`."""
    return f"{visit.request.app[PUBLIC_URL] or provider.origin}/sign-on/{provider.code}/back"


def link_address(visit: Visit, provider: Provider, holder: Identity) -> str:
    """Only a page of ours can start to link an account."""
    return f"/sign-on/{provider.code}?link={visit.derive('link account', str(holder))}"


def discover(visit: Visit) -> Awaitable[Discovered | Failed] | None:
    provider, discovery = _provider(visit), visit.request.app[DISCOVERY]

    async def ask() -> Discovered | Failed:
        try:
            return await discovery.of(provider.issuer)
        except Failed as error:
            return error

    return None if provider.is_cas else ask()


def leave(visit: Visit) -> web.Response:
    provider, found = _provider(visit), answer(visit)
    if isinstance(found, Failed):
        return _failed(visit, provider, found)
    holder = None
    if "link" in visit.request.query:
        asked = f"/sign-on/{provider.code}?link={visit.request.query['link']}"
        holder = next((one for one in _signed_in(visit) if link_address(visit, provider, one) == asked), None)
        if holder is None:
            return _failed(visit, provider, _stale())
    attempt = _attempt(visit, provider, f"{int(visit.now)}.{access.new_token()}", holder)
    there = openid.first_address(provider, found, attempt) if found else cas.first_address(provider, _service(attempt))
    visit.set_cookie(response := redirect(there), cookies.BROWSER, visit.secret)
    return response


def verify(visit: Visit) -> Awaitable[Welcome | Identity | Failed | Refused] | None:
    """The one GET that writes. It gives a welcome, or whoever has linked their account."""
    provider, app, query, present = _provider(visit), visit.request.app, visit.request.query, visit.person
    domains = universities.directory(visit.db).by_name[provider.university].domains
    if not (resumed := _resumed(visit, provider)):
        return None
    attempt, holder = resumed

    async def ask() -> Welcome | Identity | Failed | Refused:
        try:
            if not await app[POOL].write(lambda db: sign_on.spend(db, attempt.state, visit.now)):
                return _stale()
            if provider.is_cas:
                claims = await cas.claims(provider, _service(attempt), query)
            else:
                claims = await openid.claims(provider, domains, app[DISCOVERY], attempt, query)
            if holder is None:
                return await app[POOL].write(lambda db: sign_on.arrive(db, provider, claims, visit.now, present))
            await app[POOL].write(lambda db: sign_on.link(db, provider, claims, holder, visit.now))
        except (Failed, Refused) as error:
            return error
        return holder

    return ask()


def come_back(visit: Visit) -> web.Response:
    """Whoever was signed in on this browser before no longer is."""
    found = answer(visit) or _stale()
    if isinstance(found, Exception):
        return _failed(visit, _provider(visit), found)
    if isinstance(found, Identity):
        return redirect("/sign-in")
    given = {cookies.of_session(holder): session for holder, session in found.sessions.items()}
    path = "/coordinator" if cookies.COORDINATOR in given else "/me" if given else "/sign-in"
    response, given = redirect(path, "taken_over" if found.took_over else ""), given or {cookies.ARRIVAL: found.arrival}
    for name in (cookies.PERSON, cookies.COORDINATOR, cookies.ARRIVAL):
        if name in given:
            visit.set_cookie(response, name, given[name])
        else:
            response.del_cookie(name)
    return response


def _provider(visit: Visit) -> Provider:
    if provider := next((one for one in visit.providers if one.code == visit.key), None):
        return provider
    raise Missing


def _signed_in(visit: Visit) -> list[Identity]:
    return [holder for holder in (visit.person, visit.coordinator) if holder]


def _attempt(visit: Visit, provider: Provider, start: str, holder: Identity | None) -> Attempt:
    """`start` is the time and something random. `holder` is whoever wants to link their account."""
    seal, nonce, *halves = (
        visit.derive("sign-on", use, provider.code, provider.issuer, start, str(holder))
        for use in ("state", "nonce", "verifier 1", "verifier 2")
    )
    return Attempt(redirect_address(visit, provider), f"{start}.{seal}", nonce, "".join(halves))


def _resumed(visit: Visit, provider: Provider) -> tuple[Attempt, Identity | None] | None:
    """The attempt whose state came back, if this browser began it lately, and with this provider."""
    state = visit.request.query.get("state", "")
    began = state.partition(".")[0]
    if not (state.isascii() and began.isdecimal() and len(began) < 12 and -60 < visit.now - int(began) < STATE_LIFE):
        return None
    tried = ((_attempt(visit, provider, state.rpartition(".")[0], one), one) for one in (None, *_signed_in(visit)))
    return next((found for found in tried if hmac.compare_digest(found[0].state, state)), None)


def _service(attempt: Attempt) -> str:
    return with_query(attempt.redirect, {"state": attempt.state})


def _stale() -> Failed:
    return Failed(_("This attempt to sign in has expired, was used already, or began in another browser."))


def _failed(visit: Visit, provider: Provider, error: Exception) -> web.Response:
    if is_down := isinstance(error, Unreachable):
        log.warning("Sign-on for %s failed: %s", provider.university, error)
    status = 502 if is_down else 403
    return render(visit, "sign_on_failed.html", status, provider=provider, message=str(error), is_down=is_down)


ROUTES = [
    Calling("GET", f"/sign-on/{KEY}", Audience.ANYONE, leave, call=discover),
    Calling("GET", f"/sign-on/{KEY}/back", Audience.ANYONE, come_back, call=verify),
]
