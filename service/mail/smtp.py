"""The mail server, and a mail as it goes there."""

from dataclasses import dataclass, field
from email.message import EmailMessage
from email.utils import formatdate, make_msgid, parseaddr
from urllib.parse import unquote, urlsplit

import aiosmtplib

from service.mail.letters import Mail

PORTS = {"smtp": 587, "smtps": 465, "smtp+plain": 25}
_LOOPBACK = ("127.0.0.1", "::1", "localhost")
_TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class Smtp:
    """`url` is SCHEME://[USER@]HOST[:PORT]. With smtp://, STARTTLS is required unless the server is on this machine."""

    url: str
    sender: str
    password: str = field(default="", repr=False)

    def client(self) -> aiosmtplib.SMTP:
        parts = urlsplit(self.url)
        return aiosmtplib.SMTP(
            hostname=parts.hostname,
            port=parts.port or PORTS[parts.scheme],
            username=unquote(parts.username) if parts.username else None,
            password=self.password if parts.username else None,
            use_tls=parts.scheme == "smtps",
            start_tls=parts.scheme == "smtp" and parts.hostname not in _LOOPBACK,
            timeout=_TIMEOUT_SECONDS,
        )

    def message(self, mail: Mail) -> EmailMessage:
        message = EmailMessage()
        message["From"], message["To"], message["Subject"] = self.sender, mail.address, mail.subject
        message["Date"] = formatdate(usegmt=True)
        message["Message-ID"] = make_msgid(domain=parseaddr(self.sender)[1].rpartition("@")[2])
        message["Auto-Submitted"] = "auto-generated"
        message.set_content(mail.text, cte="quoted-printable")
        message["Content-Language"] = mail.language
        return message
