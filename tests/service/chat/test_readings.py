"""How readings are weighed, a kind at a time. The messages are model-written."""

from dataclasses import replace

import pytest

from matcher import Course, Programme
from service.chat.draft import Answers, Message
from service.chat.step import is_card_tap
from service.language import hours
from tests.service.chat.test_transcripts import FACTS, SENT, WHOLE, talk
from tests.service.language.test_times import WEEK

NAMES = {
    "AI": "Artificial Intelligence",
    "ML": "Machine Learning",
    "HC": "Human-Computer Interaction",
    "ST": "Applied Statistics",
    "PM": "Project Management",
    "AP": "Algoritma dan Pemrograman",
    "K1": "Kalkulus I",
    "K2": "Kalkulus II",
    "ET": "Ethics of Technology",
}
CAMPUS = replace(
    FACTS,
    programme=Programme.of([*WEEK, *(Course(f"{key}100", name) for key, name in NAMES.items())]),
    universities=("North Example University", "Sample Institute of Technology"),
    contact="desk@example.edu",
)


def after(script):
    return talk(*script.split(" // "), facts=CAMPUS)


def listed(draft):
    return " ".join(key.removesuffix("100") for key in draft.answers.courses)


@pytest.mark.parametrize(
    ("script", "courses", "count"),
    [
        ("alpro, manpro sama kalkulus 2", "AP PM K2", None),
        ("machne lerning and etika teknologi", "ML ET", None),
        ("2 of these: 1. AI 2. ML 3. HCI", "AI ML HC", 2),
        ("mau AI, kalo penuh ML aja", "AI ML", 1),
        ("AI and ML, with HCI as a backup", "AI ML HC", None),
        ("2 courses: AI, ML, and HCI in case one of them is full", "AI ML HC", 2),
        ("if I don't get AI, then ML", "AI ML", 1),
        ("HCI is the backup, AI is what I need", "AI HC", 1),
        ("I want 1 of these 2 courses: AI, ML", "AI ML", None),
        ("I am taking 6 courses so AI or ML", "AI ML", None),
        ("AI and ML, 2 courses // sanggupnya 1", "AI ML", None),
        ("AI, ML, HCI // 2 // drop AI", "ML HC", None),
        ("I took AI last year, so ML now", "ML", None),
        ("saya ngajar AI, kalau sudah ada dosennya ML", "AI ML", None),
        ("AI or else ML", "AI ML", 1),
        ("AI, ML, HCI // senin // tiga2nya", "AI ML HC", 3),
        ("AI // 1 course // add ML", "AI ML", None),
        ("I passed Applied Statistics so now I want ML", "ML", None),
        ("tadinya mau AI tapi penuh, jadi ambil ML", "ML", None),
        ("AI and ML // is ML hard? // ok remove it then", "AI", None),
        ("kalkulus 1 // eh yang 2 maksudnya", "K2", None),
        ("I failed ML and need to retake it", "ML", None),
        ("AI, statistika terapan // statistikanya ga jadi", "AI", None),
        ("AI, ML // not AI, HCI", "HC ML", None),
        ("AI // ML // eh salah, maksudnya HCI", "AI HC", None),
        ("AI, ML // change the first one to HCI", "HC ML", None),
        ("AI, ML, HCI // HCI is actually my top choice", "HC AI ML", None),
        ("AI, ML, HCI // swap AI and HCI", "HC ML AI", None),
        ("statistics and AI // yes", "ST AI", None),
        ("statistics, ethics // yes", "ST ET", None),
    ],
)
def test_courses_and_their_count(script, courses, count):
    draft = after(script)[0]
    assert (listed(draft), draft.doubts) == (courses, ())
    assert (draft.answers.count if "count" in draft.settled else None) == count


@pytest.mark.parametrize(
    "text", ["statistics", "how many credits is AI?", "sudah lulus ML", "can I take HCI?", "kalkulus"]
)
def test_weak_evidence_asks_and_does_not_act(text):
    draft, reply = after(text)
    assert (draft.answers.courses, draft.asking, reply.choices[-1].value) == ((), "choice", "no")
    assert "100)" in reply.choices[0].label


@pytest.mark.parametrize(
    ("script", "button"),
    [
        ("I do research on ethics of technology and want to take AI", "Add Ethics of Technology (ET100)"),
        ("I usually teach ML, and can teach AI", "Add Machine Learning (ML100)"),
        ("AI and ML // ML sounds scary", "Drop Machine Learning (ML100)"),
        ("AI // one@example.edu or two@example.edu", "Email: two@example.edu"),
        ("AI // Monday 8-10 // Friday too", "Mon, Fri 08:00–10:00"),
    ],
)
def test_a_remark_or_a_conflict_is_asked_about(script, button):
    draft, reply = after(script)
    assert draft.asking == "choice" and button in [choice.label for choice in reply.choices]


@pytest.mark.parametrize(
    "text",
    [
        "Demo One, 22001\nUnavailable: Monday to Thursday",
        "I have a job, Monday to Thursday, so those are out",
        "I can't take AI on Monday to Thursday",
        "ada rapat jurusan senin sampai kamis, sisanya bisa",
    ],
)
def test_times_keep_the_words_that_make_them_busy(text):
    assert set(after(text)[0].answers.timeslots) == {"Fri1", "Fri2", "Fri3", "Fri4"}


@pytest.mark.parametrize(
    ("script", "fields"),
    [
        ("Selamat pagi kak", {}),
        ("I'm from Sample Institute of Technology", {"university": "Sample Institute of Technology"}),
        ("Nama: Ai Demo\nNIM: 08001200\nProdi: Kalkulus\nHP: 081200000000", {"name": "Ai Demo", "id": "08001200"}),
        (
            "Demo One North Example University 22001",
            {"name": "Demo One", "id": "22001", "university": "North Example University"},
        ),
        ("nama saya Baik Demo", {"name": "Baik Demo"}),
        ("Ann Demo 22001", {"name": "Ann Demo", "id": "22001"}),
        ("Demo One, 22010 // typo, my id is 22001", {"name": "Demo One", "id": "22001"}),
        ("Demo Lestary, 22001 // sorry it's Lestari not Lestary", {"name": "Demo Lestari", "id": "22001"}),
    ],
)
def test_a_stretch_has_one_meaning(script, fields):
    assert after(script)[0].answers == Answers(**fields)


@pytest.mark.parametrize(
    ("script", "role"),
    [
        ("sy bs ngajar AI", "lecturer"),
        ("AI. NIDN 0012345678", "lecturer"),
        ("Prof. Demo Two here, AI", "lecturer"),
        ("mau ambil AI // sy dosen bukan mahasiswa", "lecturer"),
        ("My lecturer told me to sign up for AI", "student"),
        ("I can teach AI // oops, I'm not a lecturer", "student"),
        ("AI", None),
        ("I'm a PhD student and want to teach AI", None),
        ("mau ambil AI // NIDN 0012345678", None),
    ],
)
def test_the_role_is_settled_or_asked_and_the_rest_is_kept(script, role):
    draft = after(script)[0]
    assert (None if draft.asking == "role" else draft.answers.role, listed(draft)) == (role, "AI")


@pytest.mark.parametrize(
    ("text", "is_yes"),
    [
        ("udh bener semua kak, makasih", True),
        ("perfect, no changes", True),
        ("go ahead 👍", True),
        ("yes but the name is wrong", False),
        ("ya tapi tambah jumat", False),
        ("ok, Tuesday too", False),
        ("is that right?", False),
        ("belum benar", False),
        ("thanks", True),
        ("nah gitu dong", True),
        ("yes, that is what I asked for", True),
        ("sudah saya cek, terima kasih sebelumnya", True),
        ("nah", False),
        ("thanks, let me think", False),
    ],
)
def test_only_a_plain_yes_sends(text, is_yes):
    assert bool(talk("add AI", text, start=WHOLE, facts=SENT)[1].deed) == is_yes


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("can I talk to a human?", "desk@example.edu"),
        ("I lost my link", "new private link"),
        ("how many credits is AI?", "2 credits"),
        ("lol my cat says hi", "Hello"),
        ("I tried the form on Friday but it crashed", "All right"),
    ],
)
def test_asides_change_nothing(text, answer):
    before, (draft, reply) = after("I want to take AI on Monday")[0], after(f"I want to take AI on Monday // {text}")
    assert (draft.answers, draft.asking) == (before.answers, before.asking)
    assert answer in reply.lines[0]


@pytest.mark.parametrize(
    ("script", "timeslots"),
    [
        ("mornings // Monday and Wednesday", "Mon1 Mon2 Wed1 Wed2"),
        ("Monday // after 2", "Mon4"),
        ("Monday // between 10 and 12", "Mon2"),
        ("Monday 8-10 // and Friday, same hours", "Fri1 Mon1"),
        ("senin pagi // eh salah, maksudnya selasa", "Tue1 Tue2"),
        ("senin pagi, rabu pagi // rabu bukan pagi tapi sore", "Mon1 Mon2 Wed4"),
        ("mon and tue 8-10 // remove tuesday, add friday 8-10", "Fri1 Mon1"),
        ("not Monday to Wednesday // or Thursday", "Fri1 Fri2 Fri3 Fri4"),
        ("senin jam 8 // kalau senin penuh, rabu jam 8 juga bisa", "Mon1 Wed1"),
        ("selasa sama jumat, tapi jumat cuma pagi", "Fri1 Fri2 Tue1 Tue2 Tue3 Tue4"),
    ],
)
def test_later_times_narrow_replace_or_add(script, timeslots):
    assert " ".join(sorted(after(script)[0].answers.timeslots)) == timeslots


def test_more_courses_carries_on_down_the_list():
    facts = replace(FACTS, programme=Programme.of([*WEEK, *(Course(f"C{n:03}") for n in range(40))]))
    assert "C030" not in talk("what courses are there?", facts=facts)[1].lines[0]
    page = talk("what courses are there?", "show more courses", facts=facts)[1].lines[0]
    assert "C030" in page and "C000" not in page


def test_times_are_read_and_shown_in_the_persons_zone():
    named, chosen = talk("senin jam 10 WIT"), talk("senin jam 10", facts=replace(FACTS, own_zone="WIT", ahead=120))
    for draft, reply in (named, chosen):
        assert (draft.answers.timeslots, draft.answers.hours) == (("Mon1",), "Mon 08:00-09:40")
        assert "Times (WIT): Mon 10:00–11:40" in reply.lines[0]


def test_painted_hours_stay_hours_and_ticks_stay_timeslots():
    painted = Message(hours=hours.read("Tue 07:00-12:30"))
    draft = talk(painted, "also Friday 8-10")[0]
    assert (draft.answers.timeslots, draft.answers.hours) == (
        ("Tue1", "Tue2", "Fri1"),
        "Tue 07:00-12:30;Fri 08:00-10:00",
    )
    draft = talk(painted, Message(ticks=("Wed1",)), "also Friday 8-10")[0]
    assert (draft.answers.timeslots, draft.answers.hours) == (("Wed1", "Fri1"), "")


def test_the_cards_taps_are_good_under_any_question():
    taps = [Message(tap=tap) for tap in ("add:IF102", "up:IF102", "remove:IF101", "edit:email")]
    assert all(is_card_tap(message.tap, FACTS) for message in taps) and not is_card_tap("add:gone", FACTS)
    draft = talk("public", *taps, start=WHOLE, facts=SENT)[0]
    assert (draft.answers.courses, draft.asking) == (("IF102", "MA101"), "email")
    assert talk(*taps, Message(tap="send"), start=WHOLE, facts=SENT)[1].deed == "submit"
    draft, reply = talk(Message(tap="send"), start=replace(WHOLE, timeslots=()))
    assert (draft.asking, reply.deed) == ("times", "")
