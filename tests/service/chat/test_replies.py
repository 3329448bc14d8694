"""Zones, and what is said back. The messages are model-written."""

from dataclasses import replace

import pytest

from service.chat.card import card
from service.chat.draft import Answers, Message
from tests.service.chat.test_transcripts import FACTS, WHOLE, talk


@pytest.mark.parametrize(
    "messages",
    [
        ["AI, Tuesday 10-12 WIT, b@example.edu"],
        ["AI, selasa jam 10-12 wit, Demo Budi 12345678"],
        ["AI, Tuesday 10-12, I'm in WIT, b@example.edu"],
        ["AI", "I'm in WIT", "Tuesday 10-12"],
        ["AI", "zona waktu saya UTC+9", "Tuesday 10-12"],
        ["AI, Tuesday 10-12", "saya di WIT", Message(tap="option:0")],
    ],
)
def test_a_zone_counts_wherever_it_is_named(messages):
    assert talk(*messages)[0].answers.hours == "Tue 08:00-10:00"


@pytest.mark.parametrize("text", ["nama saya Wita", "Wita Sari, 12345678, wita@example.edu"])
def test_a_name_is_no_zone(text):
    draft, _reply = talk("AI, Tuesday 10-12", text)
    assert (draft.zone, draft.answers.name[:4]) == ("", "Wita")


def test_summary_and_card_say_the_hours_that_are_kept():
    draft, reply = talk("only Tuesday 7-12", start=WHOLE)
    assert "Tue 07:00–12:00" in reply.lines[-2] and card(draft, FACTS).fields["times"][1] == "Tue 07:00–12:00"


def test_hours_that_fit_nothing_are_answered_with_the_nearest_times():
    assert "The nearest are: Tue 10:00–11:40;" in " ".join(talk("AI", "Tuesday 10:30-11:30")[1].lines)


def test_a_gateway_is_not_told_to_tap_a_week():
    draft, reply = talk("I want to take AI", facts=replace(FACTS, has_week=False))
    assert draft.asking == "times" and "tap" not in reply.lines[-1]


@pytest.mark.parametrize("slip", ["two@example", "two.example.edu", "two@@example.edu"])
def test_a_mistyped_address_is_asked_for_again(slip):
    taps = Message(tap="count:2"), Message(tap="skip"), Message(tap="edit:email")
    draft, _reply = talk(*taps, slip, start=WHOLE)
    assert (draft.asking, draft.answers.email) == ("email", WHOLE.email)
    for then in ("two@example.edu", WHOLE.email, Message(tap="keep")):
        assert talk(*taps, slip, then, start=WHOLE)[0].asking == "confirm"


def test_a_tap_on_the_card_does_not_pass_over_the_question():
    draft, _reply = talk("Monday", Message(tap="up:MA101"), start=Answers(courses=WHOLE.courses))
    assert (draft.asking, draft.answers.courses[0]) == ("count", "MA101")
