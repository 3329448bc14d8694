"""The mail server, and a mail as it goes there."""

import re
from dataclasses import dataclass, field
from email.errors import MessageError
from email.header import Header
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import Policy
from email.utils import formatdate, make_msgid
from urllib.parse import unquote, urlsplit

import aiosmtplib

from service.mail.writing import Mail
from service.programme.addresses import is_plain

PORTS = {"smtp": 587, "smtps": 465, "smtp+plain": 25}
LOOPBACK = ("127.0.0.1", "::1", "localhost")
TIMEOUT_SECONDS = 30

_ADDRESS = r'[^\s@<>(),;:"]+@[^\s@<>(),;:"]+'
_SENDERS = (rf"(.*?) *< *({_ADDRESS}) *>", rf"(?:([^@<>]*?) +)?({_ADDRESS})")


def parse_sender(text: str) -> Address | None:
    """An address, after a name if there is one. The name is taken as written, so it needs no quotes."""
    text = text.strip()
    found = next(filter(None, (re.fullmatch(form, text) for form in _SENDERS)), None)
    if not found or re.search(r"[\x00-\x1f\x7f\x85\u2028\u2029\ud800-\udfff]", text):
        return None
    name, (user, _at, domain) = found[1] or "", found[2].partition("@")
    if quoted := re.fullmatch(r'"((?:[^"\\]|\\.)*)"', name):
        name = re.sub(r"\\(.)", r"\1", quoted[1])
    try:
        return Address(name, user, domain.encode("idna").decode())
    except (ValueError, MessageError):
        return None


class _From(str):
    """The standard library drops the quotes of a long name as it folds it, and a comma then makes two senders."""

    name = "From"

    @classmethod
    def of(cls, sender: Address) -> "_From":
        if sender.display_name.isascii():
            return cls(sender)
        return cls(f"{Header(sender.display_name, 'utf-8', header_name=cls.name).encode()}\n <{sender.addr_spec}>")

    def fold(self, *, policy: Policy) -> str:
        return f"{self.name}: {self}\n".replace("\n", policy.linesep)


@dataclass(frozen=True)
class Smtp:
    """`url` is SCHEME://[USER@]HOST[:PORT]. With smtp://, STARTTLS is required unless the server is on this machine.

    `oauth` is https://CLIENT@HOST/PATH, where a token for USER is to be had. `password` is then the client's secret.
    """

    url: str
    sender: Address
    password: str = field(default="", repr=False)
    oauth: str = ""

    @property
    def user(self) -> str:
        return unquote(urlsplit(self.url).username or "")

    def client(self) -> aiosmtplib.SMTP:
        """It logs in as it connects, unless that takes a token."""
        parts, has_password = urlsplit(self.url), self.user and not self.oauth
        return aiosmtplib.SMTP(
            hostname=parts.hostname,
            port=parts.port or PORTS[parts.scheme],
            username=self.user if has_password else None,
            password=self.password if has_password else None,
            use_tls=parts.scheme == "smtps",
            start_tls=parts.scheme == "smtp" and parts.hostname not in LOOPBACK,
            timeout=TIMEOUT_SECONDS,
        )

    def message(self, mail: Mail) -> EmailMessage:
        if not is_plain(mail.address):
            raise ValueError("This is not a plain address.")
        message = EmailMessage()
        message["From"], message["To"], message["Subject"] = _From.of(self.sender), mail.address, mail.subject
        message["Date"] = formatdate(usegmt=True)
        message["Message-ID"] = make_msgid(domain=self.sender.domain)
        message["Auto-Submitted"] = "auto-generated"
        message.set_content(mail.text, cte="quoted-printable")
        message["Content-Language"] = mail.language
        return message
