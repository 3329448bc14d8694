"""Setting up a university's sign-on. The client secret goes in, and never comes out."""

from collections.abc import Awaitable
from urllib.parse import quote

from aiohttp import web

from service.actions import providers
from service.sign_on import cas
from service.sign_on.answers import Failed
from service.sign_on.setting_up import FIELDS
from service.store import universities
from service.store.sign_on import Provider
from service.web.calling import Calling, answer
from service.web.pages import redirect, render
from service.web.routing import KEY, Audience, Route
from service.web.sign_on import DISCOVERY, redirect_address
from service.web.visit import Visit


def test(visit: Visit) -> Awaitable[str] | None:
    """Gives what is wrong, or a blank. A CAS server is asked about a ticket that it never gave."""
    provider, discovery = _saved(visit), visit.request.app[DISCOVERY]
    service = redirect_address(visit, provider)

    async def ask() -> str:
        try:
            await (cas.validate(provider, service, "ST-test") if provider.is_cas else discovery.afresh(provider.issuer))
        except Failed as error:
            return str(error)
        return ""

    return ask() if provider.kind and "test" in visit.request.query else None


def show(visit: Visit) -> web.Response:
    provider = _saved(visit)
    kind = visit.form.get("kind") or visit.request.query.get("kind") or provider.kind
    given = visit.form or (vars(provider) if kind == provider.kind else {})
    return render(
        visit,
        "coordinator/sign_on.html",
        university=universities.get(visit.db, visit.key),
        saved=provider.kind,
        kind=kind if kind in FIELDS else "",
        fields=FIELDS.get(kind, ()),
        values={name: given.get(name, "") for name in FIELDS.get(kind, ()) if name != "secret"},
        back=redirect_address(visit, provider),
        fault=None if visit.form else answer(visit),
    )


def save(visit: Visit) -> web.Response:
    providers.set_up(visit.db, visit.key, visit.form, visit.origin, visit.stamp)
    return redirect(_page(visit), "saved")


def turn_off(visit: Visit) -> web.Response:
    providers.turn_off(visit.db, visit.key, visit.stamp)
    return redirect(_page(visit), "saved")


def _saved(visit: Visit) -> Provider:
    in_use = next((one.origin for one in visit.providers if one.university == visit.key), visit.origin)
    return providers.current(visit.db, visit.key, in_use)


def _page(visit: Visit) -> str:
    return f"/coordinator/sign-on/{quote(visit.key, safe='')}"


ROUTES = [
    Calling("GET", f"/coordinator/sign-on/{KEY}", Audience.COORDINATOR, show, call=test),
    Route("POST", f"/coordinator/sign-on/{KEY}", Audience.COORDINATOR, save, retry=show),
    Route("POST", f"/coordinator/sign-on/{KEY}/off", Audience.COORDINATOR, turn_off),
]
