import re

import pytest
from babel.messages.pofile import read_po

from service.translations.catalogue import sentences
from service.translations.translate import CATALOGUES, LANGUAGES


@pytest.mark.parametrize("code", sorted(LANGUAGES.keys() - {"en"}))
def test_every_sentence_is_translated_with_its_placeholders_and_none_is_left_over(code):
    with (CATALOGUES / f"{code}.po").open("rb") as file:
        translated = {message.id: message for message in read_po(file) if message.id}
    wanted = [message.id for message in sentences() if message.id]
    assert [key for key in wanted if key not in translated or translated[key].fuzzy] == []
    assert translated.keys() - set(wanted) == set()
    for key, message in translated.items():
        english, other = (key[-1], message.string[0]) if message.pluralizable else (key, message.string)
        assert other and set(re.findall(r"%\(\w+\)\w|%", other)) == set(re.findall(r"%\(\w+\)\w|%", english)), key
