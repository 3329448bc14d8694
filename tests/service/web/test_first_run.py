"""What people see while the first rosters are worked out."""

import re

import pytest

from matcher.search.budget import Progress
from service.actions import access, matching, programme
from service.running.worker import carry_out
from service.store import runs
from service.store.connection import transaction


@pytest.mark.parametrize(
    ("who", "page"),
    [
        ((), "/timetable"),
        (("student", "s1"), "/me"),
        (("lecturer", "l1"), "/me"),
        (("coordinator",), "/coordinator"),
        (("coordinator",), "/coordinator/rosters"),
    ],
)
async def test_a_page_that_waits_for_rosters_shows_the_compiling(enter, db, stamp, who, page):
    browser, run = await enter(*who), matching.start_run(db, stamp.at - 10)
    with transaction(db):
        runs.report(db, run, Progress("compile"))
    text = await browser.get(page)
    assert "Preparing the solver" in text and float(re.search(r'class="thin" value="(.*?)"', text)[1]) >= 0.5
    carry_out(db, run)
    matching.start_run(db, stamp.at)
    assert "first rosters" not in await browser.get(page)


async def test_so_does_a_universitys_overview(enter, db, stamp):
    programme.save(db, "courses", {"id": "AR", "university": "North"}, stamp)
    browser = await enter()
    await browser.post(f"/enter/{access.invite(db, 'boss@north.example', stamp, 'North')}")
    matching.start_run(db, stamp.at)
    assert "The first rosters are being worked out" in await browser.get("/coordinator")
