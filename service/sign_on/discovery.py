"""An OpenID provider's endpoints and keys, kept for an hour."""

import time
from contextlib import suppress
from dataclasses import dataclass

from joserfc.errors import JoseError
from joserfc.jwk import JWKRegistry, Key

from service.sign_on.answers import Unreachable
from service.sign_on.fetching import fetch_object, is_loopback, is_safe, unreadable
from service.translations.translate import _

LIFE = 60 * 60
_ENDPOINTS = ("authorization_endpoint", "token_endpoint", "jwks_uri")


@dataclass(frozen=True)
class Discovered:
    authorization: str
    token: str
    userinfo: str
    takes_basic: bool
    keys: tuple[Key, ...]
    until: float


class Discovery:
    def __init__(self) -> None:
        self._known: dict[str, Discovered] = {}

    async def of(self, issuer: str) -> Discovered:
        known = self._known.get(issuer)
        return known if known and time.monotonic() < known.until else await self.afresh(issuer)

    async def afresh(self, issuer: str) -> Discovered:
        found = await fetch_object(address := f"{issuer.rstrip('/')}/.well-known/openid-configuration")
        if found.get("issuer") != issuer:
            message = _("%(place)s names another issuer. It must be written in exactly the same way.")
            raise Unreachable(message % {"place": address})
        for name in (*_ENDPOINTS, *filter(found.get, ["userinfo_endpoint"])):
            endpoint = str(found.get(name))
            if not is_safe(endpoint) or is_loopback(endpoint) != is_loopback(issuer):
                raise Unreachable(_("%(place)s gives no safe address as %(name)s.") % {"place": address, "name": name})
        methods = found.get("token_endpoint_auth_methods_supported")
        self._known[issuer] = known = Discovered(
            found["authorization_endpoint"],
            found["token_endpoint"],
            found.get("userinfo_endpoint") or "",
            not isinstance(methods, list) or "client_secret_basic" in methods,
            await _keys(found["jwks_uri"]),
            time.monotonic() + LIFE,
        )
        return known


async def _keys(address: str) -> tuple[Key, ...]:
    """The public signing keys. One that cannot be read does not spoil the rest."""
    listed, keys = (await fetch_object(address)).get("keys"), []
    for key in listed if isinstance(listed, list) else ():
        if isinstance(key, dict) and key.get("kty") in ("RSA", "EC", "OKP") and key.get("use", "sig") == "sig":
            with suppress(JoseError, ValueError, TypeError, KeyError):
                keys.append(JWKRegistry.import_key(key))
    if not keys:
        raise unreadable(address)
    return tuple(keys)
