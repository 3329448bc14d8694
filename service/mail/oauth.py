"""Logging in to Microsoft 365 as an application: a token by the client credentials grant, given by SASL XOAUTH2."""

from base64 import b64encode
from urllib.parse import unquote, urlsplit

import aiohttp
import aiosmtplib

from service.mail.smtp import TIMEOUT_SECONDS, Smtp

_SCOPE = "https://outlook.office365.com/.default"
_SPARE_SECONDS = 300
_ACCEPTED, _GO_ON = 235, 334


class Application:
    """Keeps a token until it is nearly spent, or refused."""

    def __init__(self, smtp: Smtp) -> None:
        self._smtp, self._token, self._good_until = smtp, "", 0.0

    async def log_in(self, client: aiosmtplib.SMTP, at: float) -> None:
        if at >= self._good_until:
            self._token, life = await self._new_token()
            self._good_until = at + life - _SPARE_SECONDS
        await client.ehlo()
        answer = await client.execute_command(b"AUTH", b"XOAUTH2")  # a token is too long for the command's own line
        if answer.code == _GO_ON:
            proof = f"user={self._smtp.user}\1auth=Bearer {self._token}\1\1"
            answer = await client.execute_command(b64encode(proof.encode()))
        if answer.code == _GO_ON:  # details of a refusal, which follows an empty line
            answer = await client.execute_command(b"")
        if answer.code != _ACCEPTED:
            self._good_until = 0
            raise aiosmtplib.SMTPAuthenticationError(answer.code, answer.message)

    async def _new_token(self) -> tuple[str, float]:
        parts = urlsplit(self._smtp.oauth)
        url = parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
        form = {
            "grant_type": "client_credentials",
            "client_id": unquote(parts.username or ""),
            "client_secret": self._smtp.password,
            "scope": _SCOPE,
        }
        try:
            async with (
                aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(TIMEOUT_SECONDS)) as session,
                session.post(url, data=form, allow_redirects=False) as response,
            ):
                found = await response.json() if response.content_type == "application/json" else None
            found = found if isinstance(found, dict) else {}
            if token := found.get("access_token"):
                return str(token), float(found.get("expires_in") or 0)
            why = found.get("error_description") or found.get("error") or f"HTTP {response.status}"
        except (aiohttp.ClientError, OSError, ValueError, TypeError) as error:
            why = str(error) or type(error).__name__
        raise aiosmtplib.SMTPAuthenticationError(-1, f"{parts.hostname}: {why}")
