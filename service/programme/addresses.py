"""Email addresses that can be read in only one way."""

import re
import unicodedata

_ATOM = r"[\w#$&'*+/=^`{|}~-]+"  # no % or !, by which servers relay, and no ?, which makes an encoded word
_PLAIN = re.compile(rf"{_ATOM}(\.{_ATOM})*@[\w-]+(\.[\w-]+)+")


def is_plain(address: str) -> bool:
    """With no comment, quoting or route, any of which could deliver it elsewhere than it seems to say."""
    return _PLAIN.fullmatch(address) is not None and unicodedata.is_normalized("NFKC", address)


def mailbox(address: str) -> str:
    """The same for the spellings that commonly reach one inbox: in another case, with a +tag, or with other dots."""
    name, _at, domain = address.casefold().rpartition("@")
    return f"{name.partition('+')[0].replace('.', '')}@{domain}"
