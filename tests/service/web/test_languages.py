import pytest


@pytest.mark.parametrize(
    ("accepted", "code"), [("id-ID,id;q=0.9,en;q=0.8", "id"), ("fr, en;q=0.5, id;q=0.7", "id"), ("id;q=0, de", "en")]
)
async def test_the_browser_chooses_the_language(connect, accepted, code):
    response = await connect().get("/nowhere", headers={"Accept-Language": accepted})
    assert f'<html lang="{code}">' in await response.text()


async def test_the_switch_is_remembered_and_errors_follow_it(enter, answers):
    browser = await enter()
    assert "Saya bisa hadir" in await browser.post("/language", {"language": "id"}, page="/request")
    assert "Pilih paling sedikit satu waktu." in await browser.post("/request", answers | {"timeslots": []}, status=422)
    assert "Request courses" in await (await enter()).get("/")
