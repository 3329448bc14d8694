"""Whether a failure is about one recipient, or about the sender, the account or the server, and so about all mail.

The step that failed does not tell: Gmail gives its daily quota in answer to DATA, and Postfix refuses a sender in
answer to RCPT. So the status codes of RFC 3463 and the words are read too.
"""

import re
from typing import NamedTuple

import aiosmtplib

from service.store.mail_pause import Cause

_LONGEST_ANSWER = 300
_CLOSING = 421

# The first that matches decides. None is one recipient.
_SIGNS: list[tuple[Cause | None, str]] = [
    ("limit", r"\b5\.4\.5\b|\b4\.7\.28\b|submission\S*quota"),
    ("sender", r"\b[45]\.1\.[78]\b|\b5\.2\.25\d\b|\b5\.7\.60\b|send ?as ?denied"),
    (None, r"\b[45]\.1\.\d+\b|gr[ae]ylist|trying to (contact|reach)|mailbox (is )?(full|quota)"),
    ("login", r"^(53[0458]|454 4\.7\.0)\b|\b5\.7\.(8|9|14|57|139)\b|authenticat|not logged in"),
    ("limit", r"\brate\b|ratelimit|throttl|too (many|much|fast)|(sending|daily|hourly|your) (\w+ )?(quota|limit)"),
    (None, r"\b[45]\.2\.[1-4]\b|\b5\.3\.4\b|^552\b|over quota"),
    ("limit", r"quota|\blimit|exceeded"),
    ("sender", r"\bsender\b|\brelay(ing)? (access )?(denied|not)|(unable|permitted) to relay|client host|from address"),
    ("server", r"^\d+ [45]\.3\.\d+\b|^\d+ 4\.7\.0\b|local (error|problem)|system storage"),
]


class Refusal(NamedTuple):
    """One with no `cause` is about one recipient. One that `is_certain` cannot be, whatever happens later."""

    cause: Cause | None
    answer: str
    is_permanent: bool
    is_certain: bool


def of_session(error: Exception) -> Refusal:
    """For a failure that came before any recipient was named, or that ended the connection."""
    cause: Cause = "connection"
    if isinstance(error, aiosmtplib.SMTPAuthenticationError):
        cause = "login"
    elif isinstance(error, aiosmtplib.SMTPSenderRefused):
        cause = _read(_answer(error), "sender") or "sender"
    elif isinstance(error, aiosmtplib.SMTPException) and not isinstance(error, OSError):
        cause = _read(_answer(error), "server") or "server"
    return Refusal(cause, _answer(error)[:_LONGEST_ANSWER], is_permanent=False, is_certain=True)


def of_mail(error: Exception, address: str) -> Refusal:
    """Our mails are all alike, so where no sign tells, refusing the text of one is refusing them all."""
    if isinstance(error, aiosmtplib.SMTPRecipientsRefused):
        error = error.recipients[0]
    if isinstance(error, aiosmtplib.SMTPRecipientRefused | aiosmtplib.SMTPDataError):
        answer = re.sub(re.escape(address), "…", _answer(error), flags=re.IGNORECASE)  # a pause outlives an erasure
        cause = _read(answer, "server" if isinstance(error, aiosmtplib.SMTPDataError) else None)
        is_closing = error.code == _CLOSING
        return Refusal(
            cause or ("server" if is_closing else None), answer[:_LONGEST_ANSWER], error.code >= 500, is_closing
        )
    is_unwritable = isinstance(error, aiosmtplib.SMTPNotSupported) and not address.isascii()
    if isinstance(error, aiosmtplib.SMTPException | OSError) and not is_unwritable:
        return of_session(error)
    return Refusal(None, _answer(error), is_permanent=True, is_certain=False)


def _read(answer: str, otherwise: Cause | None) -> Cause | None:
    return next((cause for cause, sign in _SIGNS if re.search(sign, answer, re.IGNORECASE)), otherwise)


def _answer(error: Exception) -> str:
    code = error.code if isinstance(error, aiosmtplib.SMTPResponseException) and error.code > 0 else ""
    text = f"{code} {getattr(error, 'message', error)}".encode(errors="replace").decode()
    return " ".join(text.split()) or type(error).__name__
