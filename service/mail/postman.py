"""Empties the outbox. A mail leaves it only once the server has taken it, so a crash may repeat one but loses none."""

import asyncio
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from email.errors import MessageError
from functools import partial

import aiosmtplib
from sqlite_utils import Database

from service.actions import notify
from service.mail import letters
from service.mail.letters import Mail
from service.mail.smtp import Smtp
from service.store import outbox
from service.store.outbox import Letter
from service.store.pool import Pool

log = logging.getLogger(__name__)

_BATCH, _ROWS = 50, 1000
_REST_SECONDS = 1
_ABOUT_ONE_MAIL = (
    aiosmtplib.SMTPRecipientsRefused,
    aiosmtplib.SMTPDataError,
    aiosmtplib.SMTPNotSupported,
    MessageError,
    ValueError,
    IndexError,  # the standard library's answer to some malformed addresses
)


class Postman:
    def __init__(self, pool: Pool, smtp: Smtp, clock: Callable[[], float] = time.time) -> None:
        self._pool, self._smtp, self._clock = pool, smtp, clock

    async def work(self) -> None:
        """Until it is cancelled."""
        while True:
            try:
                await self.deliver()
            except Exception:
                log.exception("The outbox could not be worked through")
            await asyncio.sleep(_REST_SECONDS)

    async def deliver(self) -> None:
        """Everything that is due, unless the server cannot be reached."""
        while True:
            await self._open_releases()
            due = await self._pool.read(self._due)
            if not due or not await self._send(await self._write(due)):
                return

    async def _open_releases(self) -> None:
        """A release's one row becomes a row for each person, a few at a time, so that intake never waits long."""
        for letter in await self._pool.read(partial(outbox.due, kind="release", at=self._clock(), most=_ROWS)):
            people = await self._pool.read(partial(notify.owed_for, letter=letter))
            for start in range(0, len(people), _ROWS):
                await self._pool.write(
                    partial(notify.owe_results, people=people[start : start + _ROWS], at=self._clock())
                )
            await self._pool.write(partial(notify.settle, letters=[(letter, None)]))

    def _due(self, db: Database) -> list[Letter]:
        at = self._clock()
        return (
            outbox.due(db, "sign_in", at, _BATCH)
            or outbox.due(db, "ask", at, _BATCH)
            or outbox.due(db, "result", at, _BATCH)
        )

    async def _write(self, due: list[Letter]) -> list[tuple[Letter, Mail]]:
        def written(db: Database) -> list[Mail | float | None]:
            about = {"sign_in": letters.to_sign_in, "ask": letters.about_asks, "result": letters.about_result}
            return [about[letter.kind](db, letter.person, self._clock()) for letter in due]

        found = list(
            zip(due, await (self._pool.write if due[0].kind == "sign_in" else self._pool.read)(written), strict=True)
        )
        if unsent := [(letter, until) for letter, until in found if not isinstance(until, Mail)]:
            await self._pool.write(partial(notify.settle, letters=unsent))
        return [(letter, mail) for letter, mail in found if isinstance(mail, Mail)]

    async def _send(self, mails: list[tuple[Letter, Mail]]) -> bool:
        if not mails:
            return True
        client = self._smtp.client()
        try:
            await client.connect()
            while mails:
                await self._send_one(client, *mails[0])
                del mails[0]
            with suppress(aiosmtplib.SMTPException):
                await client.quit()
        except (aiosmtplib.SMTPException, OSError) as error:
            log.warning("The mail server did not take mail: %s", error)
            await self._failed([letter for letter, _mail in mails], error, is_final=False)
            return False
        finally:
            client.close()
        return True

    async def _send_one(self, client: aiosmtplib.SMTP, letter: Letter, mail: Mail) -> None:
        try:
            await client.send_message(self._smtp.message(mail), recipients=[mail.address])
        except _ABOUT_ONE_MAIL as error:
            cause = error.recipients[0] if isinstance(error, aiosmtplib.SMTPRecipientsRefused) else error
            await self._failed([letter], cause, is_final=getattr(cause, "code", 500) >= 500)
        else:
            await self._pool.write(partial(notify.sent, letter=letter, told=mail.told, at=self._clock()))

    async def _failed(self, failed: list[Letter], error: Exception, is_final: bool) -> None:
        cause = f"{getattr(error, 'code', '')} {getattr(error, 'message', error)}".strip() or type(error).__name__
        await self._pool.write(partial(notify.failed, letters=failed, error=cause, is_final=is_final, at=self._clock()))
