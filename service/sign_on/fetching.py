"""Requests to a provider: only to safe addresses, with no redirect, and within limits of time and size."""

import ipaddress
import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode, urlsplit

import aiohttp

from service.sign_on.answers import Unreachable
from service.translations.translate import _

TIMEOUT_SECONDS, MOST_BYTES = 10, 256 * 1024


def is_loopback(address: str) -> bool:
    host = urlsplit(address).hostname or ""
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def is_safe(address: str) -> bool:
    """With https, or on this machine."""
    try:
        parts = urlsplit(address)
        is_plain = address.isascii() and address.isprintable() and not set(address) & set(" \\#")
        if not (is_plain and parts.hostname and "@" not in parts.netloc and parts.port != 0):
            return False
    except ValueError:
        return False
    return parts.scheme == "https" or (parts.scheme == "http" and is_loopback(address))


def with_query(address: str, query: Mapping[str, str]) -> str:
    return f"{address}{'&' if '?' in address else '?'}{urlencode(query)}"


async def fetch(address: str, form: Mapping[str, str] | None = None, authorization: str = "") -> bytes:
    """A POST if there is a form."""
    facts = {"place": address.partition("?")[0]}
    headers = {"Authorization": authorization} if authorization else {}
    try:
        async with (
            aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(TIMEOUT_SECONDS), headers=headers) as session,
            session.request("POST" if form else "GET", address, data=form, allow_redirects=False) as response,
        ):
            if response.status != 200:
                raise Unreachable(
                    _("%(place)s answered with status %(status)s.") % (facts | {"status": response.status})
                )
            body = bytearray()
            async for chunk in response.content.iter_chunked(MOST_BYTES):
                body += chunk
                if len(body) > MOST_BYTES:
                    raise Unreachable(_("The answer from %(place)s is too long.") % facts)
            return bytes(body)
    except aiohttp.ClientSSLError:
        raise Unreachable(_("The certificate of %(place)s is not trusted.") % facts) from None
    except (aiohttp.ClientError, OSError, ValueError):
        raise Unreachable(_("%(place)s did not answer.") % facts) from None


async def fetch_object(address: str, form: Mapping[str, str] | None = None, authorization: str = "") -> dict[str, Any]:
    try:
        found = json.loads(await fetch(address, form, authorization))
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise unreadable(address)
    return found


def unreadable(address: str) -> Unreachable:
    return Unreachable(_("The answer from %(place)s could not be read.") % {"place": address.partition("?")[0]})
