"""Drops what has expired and finishes erasures, whether or not anyone is using the service."""

import asyncio
import logging
import time
from functools import partial

from service.store import expiry, settings
from service.store.pool import Pool

log = logging.getLogger(__name__)

REST_SECONDS = 30


async def keep_house(pool: Pool) -> None:
    """Until it is cancelled."""
    while True:
        try:
            await _tidy(pool, time.time())
        except Exception:
            log.exception("What has expired could not be dropped")
        await asyncio.sleep(REST_SECONDS)


async def _tidy(pool: Pool, at: float) -> None:
    while await pool.read(partial(expiry.is_due, at=at)):
        await pool.write(partial(expiry.drop_some, at=at))
    if (await pool.read(settings.load)).remains:
        await pool.scrub()
