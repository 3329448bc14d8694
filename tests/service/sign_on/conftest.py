"""North has s1, s2 and l1, and a provider. South has s3."""

from dataclasses import replace

import pytest
from yarl import URL

from service.actions import providers as setting_up
from service.actions.programme import store
from service.store import records, universities
from service.store.connection import transaction
from service.store.universities import University


class Campus:
    def __init__(self, provider, db, stamp, origin, enter):
        self.provider, self._db, self._stamp, self._origin, self._enter = provider, db, stamp, origin, enter

    def set_up(self, kind="openid", university="North", provider=None, **more):
        cells = (provider or self.provider).settings(kind, **more)
        setting_up.set_up(self._db, university, cells, self._origin, self._stamp)

    async def way_back(self, browser, user, start="/sign-on/N"):
        """Logs in at the provider, and gives the address that it sends the browser back to."""
        there = (await browser.session.get(start, allow_redirects=False)).headers["Location"]
        answer = await browser.session.post(URL(there), data={"user": user}, allow_redirects=False)
        return URL(answer.headers["Location"]).path_qs

    async def sign_on(self, user, claims=None, status=200, browser=None, start="/sign-on/N"):
        """The browser, and the page that it ends on."""
        if claims is not None:
            self.provider.people[user] = claims
        browser = browser or await self._enter()
        return browser, await browser.get(await self.way_back(browser, user, start), status)


@pytest.fixture
async def campus(providers, db, stamp, server, enter):
    with transaction(db):
        universities.put(db, University("North", "N", domains=("example.edu",)))
        universities.put(db, University("South", "S", domains=("south.example",)))
        for kind, key in (("students", "s1"), ("students", "s2"), ("lecturers", "l1"), ("students", "s3")):
            record = replace(records.get(db, kind, key), university="South" if key == "s3" else "North")
            store(db, kind, record, "save", stamp)
    campus = Campus(await providers(), db, stamp, str(server.make_url("")), enter)
    campus.set_up(number_claim="nim")
    return campus
