"""Empties the outbox. A mail leaves it only once the server has taken it, so a crash may repeat one but loses none."""

import asyncio
import logging
import sqlite3
import time
from collections.abc import Callable
from contextlib import suppress
from email.errors import MessageError
from functools import partial
from typing import get_args

import aiosmtplib
from sqlite_utils import Database

from service.actions import notify
from service.mail import digest, letters, refusals
from service.mail.oauth import Application
from service.mail.refusals import Refusal
from service.mail.smtp import Smtp
from service.mail.writing import Mail
from service.store import mail_pause, outbox
from service.store.outbox import Doubt, Kind, Letter
from service.store.pool import Pool

log = logging.getLogger(__name__)

_BATCH, _ROWS = 50, 1000
_REST_SECONDS = 1
_WATCH_SECONDS, _LONGEST_WATCH = 5, 120
_WATCH_SHARE = 0.02  # of the time, for looking at what needs attention
_FAILURES = (
    aiosmtplib.SMTPException,
    OSError,
    MessageError,
    ValueError,
    IndexError,  # the standard library's answer to some malformed addresses
)


class Postman:
    def __init__(self, pool: Pool, smtp: Smtp, clock: Callable[[], float] = time.time) -> None:
        self._pool, self._smtp, self._clock = pool, smtp, clock
        self._application = Application(smtp) if smtp.oauth else None

    async def work(self) -> None:
        """Until it is cancelled. It starts with a try, as a restart may have brought mended settings."""
        with suppress(sqlite3.Error):
            await self._pool.write(partial(notify.cut_pause_short, at=self._clock()))
        next_watch = 0.0
        while True:
            try:
                await self.deliver()
                if (start := time.monotonic()) >= next_watch:
                    next_watch = start + _WATCH_SECONDS
                    await self.watch()
                    next_watch += min((time.monotonic() - start) / _WATCH_SHARE, _LONGEST_WATCH)
            except Exception:
                log.exception("The outbox could not be worked through")
            await asyncio.sleep(_REST_SECONDS)

    async def watch(self) -> None:
        """Owes a digest to each coordinator who has news."""
        owed, settled = await self._pool.read(partial(digest.review, at=self._clock()))
        if owed or settled:
            await self._pool.write(partial(notify.owe_digests, owed=owed, settled=settled, at=self._clock()))

    async def deliver(self) -> None:
        """Everything that is due, unless the outbox is paused."""
        while True:
            await self._open_releases()
            pause = await self._pool.read(mail_pause.get)
            if pause and self._clock() < pause.until:
                return
            if not (due := await self._pool.read(self._due)):
                if pause:
                    await self._pool.write(notify.resume)
                return
            # One mail shows whether a pause is over, and only then is it worth writing the rest.
            if not await self._send(await self._write(due[:1] if pause else due)):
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
        batches = (outbox.due(db, kind, at, _BATCH) for kind in get_args(Kind) if kind != "release")
        return next(filter(None, batches), None) or outbox.doubted(db)

    async def _write(self, due: list[Letter]) -> list[tuple[Letter, Mail]]:
        def written(db: Database) -> list[Mail | float | None]:
            return [letters.write(db, letter, self._clock()) for letter in due]

        found = list(
            zip(due, await (self._pool.write if due[0].kind == "sign_in" else self._pool.read)(written), strict=True)
        )
        if unsent := [(letter, until) for letter, until in found if not isinstance(until, Mail)]:
            await self._pool.write(partial(notify.settle, letters=unsent))
        return [(letter, mail) for letter, mail in found if isinstance(mail, Mail)]

    async def _send(self, mails: list[tuple[Letter, Mail]]) -> bool:
        """False if it paused the outbox."""
        if not mails:
            return True
        client = self._smtp.client()
        try:
            try:
                await client.connect()
                if self._application:
                    await self._application.log_in(client, self._clock())
            except _FAILURES as error:
                return await self._refused(mails[0][0], refusals.of_session(error))
            for letter, mail in mails:
                if not await self._send_one(client, letter, mail):
                    return False
            with suppress(aiosmtplib.SMTPException, OSError):
                await client.quit()
            return True
        finally:
            client.close()

    async def _send_one(self, client: aiosmtplib.SMTP, letter: Letter, mail: Mail) -> bool:
        try:
            sender = self._smtp.sender.addr_spec
            await client.send_message(self._smtp.message(mail), sender=sender, recipients=[mail.address])
        except _FAILURES as error:
            return await self._refused(letter, refusals.of_mail(error, mail.address))
        await self._pool.write(partial(notify.sent, letter=letter, told=mail.told, at=self._clock()))
        return True

    async def _refused(self, letter: Letter, refusal: Refusal) -> bool:
        """Whether to go on. A letter that is refused again while others are taken must not stop them for ever."""
        cause, answer, at = refusal.cause, refusal.answer, self._clock()
        if cause is None or (letter.doubt == Doubt.PASSED and not refusal.is_certain):
            is_final = cause is None and refusal.is_permanent
            await self._pool.write(partial(notify.failed, letter=letter, error=answer, is_final=is_final, at=at))
            return True
        log.warning("Sending mail is paused: %s", answer)
        doubted = None if refusal.is_certain else letter
        await self._pool.write(partial(notify.pause, cause=cause, answer=answer, doubted=doubted, at=at))
        return False
