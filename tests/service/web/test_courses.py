import re
from dataclasses import replace
from html import unescape

from matcher import Class, Course, Lecturer
from matcher.model import Quota
from service.actions import term
from service.store import records
from tests.service.conftest import SMALL


def cards(page):
    """The text of each, by course code."""
    found = re.findall(r'(?s)<article.*?class="code">(.*?)<(.*?)</article>', page)
    return {code: " ".join(unescape(re.sub(r"<.*?>", " ", f"<{text}")).split()) for code, text in found}


async def test_courses_are_found_by_any_of_their_words_in_any_case_and_accent(enter, add):
    add(
        Course("CS-210", "Écologie", description="Rivers, and statistics of <b>them</b>.", university="Høgskolen"),
        Course("CS-2100", "Algebra"),
        Lecturer("l3", "José Núñez", courses=("CS-210",)),
    )
    reader = await enter()
    for words in ("ECOLOGIE", "river", "hogskolen", "nunez jose", "Écolo rivers"):
        assert list(cards(await reader.get(f"/courses?q={words}"))) == ["CS-210"], words
    for words in ("cs210", "CS 210"):
        assert list(cards(await reader.get(f"/courses?q={words}"))) == ["CS-210", "CS-2100"], words
    page = await reader.get("/courses?q=statistics")
    assert list(cards(page)) == ["ST", "CS-210"] and "&lt;b&gt;them" in page
    assert "Nothing matches" in await reader.get("/courses?q=zoology")


async def test_a_card_goes_from_what_is_offered_to_what_runs_and_is_asked_for(enter, run):
    reader = await enter()
    before = cards(await reader.get("/courses"))
    assert "Offered, not yet decided Mon 08:00–09:40 Name of l1" in before["DB"] and "Demand" not in before["DB"]
    run()
    after = cards(await reader.get("/courses"))
    assert "Classes Mon 08:00–09:40 · Name of l1 Demand 2 students asked for it. All 2 seats" in after["DB"]
    assert "1 student asked for it. 39 of 40 seats free. Also offered, not yet decided Mon 08:00–09:40" in after["ST"]
    assert "Nobody offers it yet. Demand 1 student asked for it. It has no seats yet." in after["AR"]
    assert not re.search("Who may take it|Hosted", "".join(after.values()))
    await reader.post("/zone", {"zone": "Asia/Jakarta"})
    assert "Mon 15:00–16:40" in cards(await reader.get("/courses"))["DB"]


async def test_a_card_has_the_rules_and_listed_classes_and_a_cancelled_course_comes_last(enter, add):
    add(
        Course("ML", "Learning", open_to=("North",), requires=("ST",)),
        Quota("ML", "North", reserved=3, most=9),
        Class("ML-1", "ML", "mon;tue", lecturer="l2"),
        replace(SMALL.courses["AR"], active=False),
    )
    found = cards(await (await enter()).get("/courses"))
    assert "Mon 08:00–09:40 + Tue 08:00–09:40 Name of l2" in found["ML"]
    assert "open only to: North. It requires a pass in Statistics (ST). Seats reserved for North: 3." in found["ML"]
    assert list(found)[-1] == "AR" and "Cancelled" in found["AR"] and "Add to" not in found["AR"]


async def test_an_offer_shows_only_once_it_is_approved(enter, api, answers, db):
    await (await enter()).post("/offer", answers)
    reader = await enter()
    assert records.get(db, records.WAITING, "new") and "New One" not in await reader.get("/courses")
    assert cards(await reader.get("/courses?q=new")) == {}
    await api.put("/api/v1/lecturers/new", json={"name": "New One", "courses": ["AR"], "timeslots": "any"})
    assert "Any time New One" in cards(await reader.get("/courses?q=new"))["AR"]


async def test_the_button_leads_to_the_readers_own_form_until_the_deadline(enter, db, stamp):
    async def targets(reader, query=""):
        return re.findall(r'href="(/\w+\?course=\w+)"', await reader.get(f"/courses{query}"))

    anyone = await enter()
    assert await targets(anyone, "?q=art") == ["/request?course=AR"]
    assert await targets(anyone, "?q=art&for=offer") == ["/offer?course=AR"]
    assert await targets(await enter("student", "s1")) == ["/request?course=ST"]
    assert await targets(await enter("lecturer", "l1")) == ["/offer?course=AR", "/offer?course=ST"]
    term.configure(db, {"name": "T", "zone": "UTC", "deadline": "2001-01-01 00:00"}, stamp)
    assert await targets(anyone) == []


async def test_paging_keeps_the_search_and_the_way_back(enter, add):
    add(*(Course(f"X{n:02}", f"Topic {n:02}") for n in range(25)))
    reader = await enter()
    first = await reader.get("/courses?for=chat&q=topic")
    second = await reader.get(unescape(re.search(r'href="([^"]*page=2)', first)[1]))
    assert [*cards(first), *cards(second)] == [f"X{n:02}" for n in range(25)]
    assert 'value="add:X24"' in second and 'name="for" value="chat"' in second
