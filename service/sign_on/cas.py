"""CAS, versions 2 and 3."""

from collections import defaultdict
from collections.abc import Mapping
from xml.etree.ElementTree import Element, ParseError

from defusedxml import ElementTree

from service.sign_on.answers import Claims, Failed, text
from service.sign_on.fetching import fetch, unreadable, with_query
from service.store.sign_on import Provider
from service.translations.translate import _

_CAS = "{http://www.yale.edu/tp/cas}"
_NAMES, _ADDRESSES = ("displayname", "name", "nama", "cn"), ("mail", "email")


def first_address(provider: Provider, service: str) -> str:
    return with_query(f"{provider.issuer}/login", {"service": service})


async def claims(provider: Provider, service: str, query: Mapping[str, str]) -> Claims:
    """Of whoever the server sent back to `service` with this query. The user name counts as the attribute "user"."""
    answer = await validate(provider, service, query["ticket"]) if query.get("ticket") else None
    if answer is None or answer.tag != f"{_CAS}authenticationSuccess" or answer.find(f"{_CAS}proxies") is not None:
        raise Failed(_("The university did not sign you in."))
    values = defaultdict(list)
    for element in answer.iterfind(f"{_CAS}attributes/*"):
        values[element.tag.rpartition("}")[2].lower()].append(element.text or "")
    values["user"] = [element.text or "" for element in answer.iterfind(f"{_CAS}user")]
    given = {name: text(list(dict.fromkeys(texts))) for name, texts in values.items()}
    if not given["user"]:
        raise Failed(_("The answer does not say who you are."))
    verified = given.get(provider.address_claim.lower(), "")
    name, email = (next(filter(None, map(given.get, names)), "") for names in (_NAMES, _ADDRESSES))
    return Claims(given["user"], name, verified or email, bool(verified), given.get(provider.number_claim.lower(), ""))


async def validate(provider: Provider, service: str, ticket: str) -> Element:
    """The server's verdict, which may be a failure."""
    address = f"{provider.issuer}{'/p3' if provider.kind == 'cas3' else ''}/serviceValidate"
    body = await fetch(with_query(address, {"service": service, "ticket": ticket}))
    try:
        root: Element = ElementTree.fromstring(body.strip(), forbid_dtd=True)
    except (ParseError, ValueError, LookupError):
        raise unreadable(address) from None
    if root.tag != f"{_CAS}serviceResponse" or len(root) != 1:
        raise unreadable(address)
    return root[0]
