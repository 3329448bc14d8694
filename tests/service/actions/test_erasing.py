import time

import pytest

from matcher import verify
from service.actions import entries, pins, programme, removing, review, term
from service.running.snapshot import match_input
from service.store import releases
from service.store.tokens import Identity


@pytest.mark.parametrize("role", ["student", "lecturer"])
async def test_an_erased_person_is_nowhere_in_the_file_but_releases_verify(db, path, stamp, run, enter, role):
    key = "zq-7731zq"
    secret = {
        "id": key,
        "name": "Xanthe Secret",
        "email": "xanthe@secret.example",
        "courses": ["AR"],
        "timeslots": ["tue"],
    }
    term.remember_serving(db, "http://127.0.0.1", True)
    browser = await enter()
    await browser.post("/request" if role == "student" else "/offer", secret)
    await browser.post("/chat", {"text": "what did I say so far?"})
    if role == "lecturer":
        programme.approve(db, key, stamp)
        programme.save(db, "competence", {"lecturer": key, "course": "AR", "score": 50}, stamp)
        programme.save(db, "students", {"id": "s9", "courses": "AR", "timeslots": "any", "lecturers": key}, stamp)
    else:
        programme.save(db, "classes", {"id": "K", "course": "AR", "timeslot": "tue", "lecturer": "l1"}, stamp)
    art = next(class_.id for class_ in releases.classes(db, run().number) if class_.course == "AR")
    pins.pin_student(db, art, "s9" if role == "lecturer" else key, "in", stamp)
    pins.set_link(db, art, "https://meet.example.edu/art", stamp)
    entries.revise(db, Identity(role, key), {"name": "Xanthe Again"}, time.time())
    run()
    review.set_mode(db, True, stamp)
    entries.withdraw(db, Identity("student", "s1"), time.time())
    run()
    await (await enter("coordinator")).post("/coordinator/erase", {"role": role, "id": key})
    on_disk = b"".join(file.read_bytes() for file in path.parent.glob("term.db*")).lower()
    assert [word for word in (b"7731zq", b"xanthe", b"secret") if word in on_disk] == []
    for release in releases.between(db, 1, 2):
        assert verify(match_input(db, release.revision), releases.result(db, release)) == []
    await browser.get("/me", status=403)
    review.set_mode(db, False, stamp)
    assert all(seat.student in ("s2", "s3", "s9") for seat in releases.result(db, run()).seats)


async def test_an_id_in_another_case_is_suggested_even_after_removal(db, stamp, enter):
    removing.remove(db, "students", "s2", stamp)
    boss = await enter("coordinator")
    for key in ("S1", "S2"):
        assert f"Name of {key.lower()}" in await boss.post("/coordinator/erase", {"id": key}, status=422)
    assert "Name of l1" not in await boss.post("/coordinator/erase", {"id": "L1"}, status=422)


async def test_an_unsent_chat_with_only_their_name_goes_too(db, stamp, enter):
    entries.enter_for(db, "student", "s1", {"name": "Zoë Secret"}, stamp)
    for text in ("my name is ZOË SECRET", "my name is Zoë Secretary", "my name is Zoë Secret, id 55001"):
        await (await enter()).post("/chat", {"text": text})
    await (await enter("coordinator")).post("/coordinator/erase", {"id": "s1"})
    left = db.execute("SELECT json_extract(data, '$.draft.answers.name'), subject FROM conversations")
    assert sorted(left) == [("Zoë Secret", "55001"), ("Zoë Secretary", "")]
