"""A few rules of spelling that tell a word from the same bytes read in the wrong code page.

A rule that is too strict for Western spelling costs a question. One that is too strict for Central European or Turkish
spelling garbles a name, so those rules hold only what these languages never write.
"""

# ruff: noqa: RUF001

import re
import unicodedata

_ALPHABETS = [
    set(letters)
    for letters in (
        "àâæçéèêëîïôœùûü",  # French
        "áéíóúüñ",  # Spanish
        "áàâãçéêíóôõúü",  # Portuguese
        "àçèéíïìòóùúü",  # Italian and Catalan
        "äöüßéèëï",  # German and Dutch
        "åäöæøéü",  # Nordic
        "áðéíóúýþæöø",  # Icelandic and Faroese
        "äöõüšž",  # Estonian
        "áäčďéěíĺľňóôöŕřšťúůüýž",  # Czech and Slovak
        "ąćęłńóśźż",  # Polish
        "áéíóöőúüű",  # Hungarian
        "čćđšž",  # Croatian and Slovene
        "ăâîşţ",  # Romanian
        "âçğıîöşûü",  # Turkish
        "ąčęėįšųūž",  # Lithuanian
        "āčēģīķļņšūž",  # Latvian
    )
]
_VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýăąęěőůűıāēėīįūų"
_V, _C = f"[{_VOWELS}]", rf"[^\W\d_{_VOWELS}]"
_NEVER = re.compile(
    "|".join(
        (
            # Western letters read as Central European
            f"ń{_V}",  # Muńoz
            f"(?<!{_V})(?<![tkh])ř(?!{_V})|(?<=[tkh])ř(?!{_V}|[ntb]|$)|řy|{_C}ć{_C}",  # Sřren, Řystein, Kjćr
            f"ĺ(?![bžňpčc]|k$)|(?<![vtkhmdsp])ŕ|ŕ$|(?<!r){_C}ň$",  # Hĺkan, Adriŕ, Niccolň
            "ă[oe]|őes$|ę[mnrv][aeio]|(?:n|gu|gl|tr)ęs$",  # Joăo, Simőes, Inęs
            f"{_C}č(?:{_C}{{1,2}}es?|s)$|ič[rv]e$|{_V}ď[cs]$",  # Hélčne, Genevičve, Anaďs
            # Mac and DOS letters read as Western
            f"(?<!{_V})(?<!r)(?<=.)š(?!{_V})|(?<!{_V})rš(?!{_V}|[kntlčť])|^ž[ctqlnp]",  # Kšhler, Schršder, Žcole
            f"{_V}œ|œ(?![uid])|^ç[lnr]|^[àìò].|^î[sr]c",  # Raœl, çlvarez, îscar
            "(?:au|ei|ie|ro)á$|aáe$|äes$",  # Strauá, Simäes
        )
    )
)
_ALONE = set("àáåèéíîóôöøúšžčłśżşçüıİ")  # as a word or an initial
_LETTERS = re.compile(r"(?:(?![ªº²³¹¼½¾µ])[^\W\d_])+")
_L, _LOWER = r"[^\W\d_]", "[a-zß-ÿ]"
_MARKS = "\xa0‘’“”„«»–—…•·°ªº²³½¼¾€£¥§©®™±×÷¿¡´µ"
_MISPLACED = re.compile(
    "|".join(
        (
            rf"{_L}[‘“„«•°€£¥§©±÷¿¡½¼¾]|[”»…•°ªº²³€£¥§©®™±÷½¼¾]{_LOWER}|{_L}{{2}}[³ªº]|[¿¡«„µ]{_LOWER}",
            rf"{_L}[”»®™]{_L}|(?<![lL])·{_L}|{_L}´$|^[£¥]{_L}|(?![ªº²³½¼¾µ]){_L}(?<![A-Za-z])\d|\d[À-ÖØ-öø-ž]",
            # Mac ñ, ó and í, and DOS á, fall on dashes, the apostrophe and the no-break space.
            rf"[aeiouIáéíóú]–[aeiou]|{_L}(?<![aeou])—(?:[b-df-hj-np-tv-z]|$)|[–—’]{{2}}",
            rf"(?<!^[ldjn])(?i:{_C})’(?:a[sz]?$|os?$|(?!(?:s|t|d|m|ll|re|ve)$)[b-df-hj-np-tv-z])|[Llgq]u’[nsz]",
            r"[A-Za-z]\xa0(?:[b-df-hj-np-tv-z]+|[lrv]ez|[lrv]i[ao]|tic[ao]s?|sic[ao]|[nrlsz][bcdgnqrz]\w+)$",
            r"^[B-DF-HJ-NP-TV-Z][hlr]?\xa0[a-z]|^[šž]|\d[§¡]|^¥$",
        )
    )
)
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "IDEOGRAPHIC")
_FREQUENT = set("оеаинтсрвлкмдпуяαοιετσςνηυρπκμλάέίόήاليمونرتبةعدسفهحكיוהלארתבמשנדעןםכחานรอกเงมยลวดทสตะปชัิี่้")
# The first bytes under which each national standard keeps its everyday characters.
_EVERYDAY = (("gb2312", 0xB0, 0xD7), ("big5", 0xA4, 0xC6), ("shift_jis", 0x82, 0x98), ("euc_kr", 0xB0, 0xC8))


def is_plausible(text: str) -> bool:
    """Whether a run of characters could be written in some language of the Latin alphabet."""
    if any(not char.isascii() and char not in _MARKS and not _LETTERS.match(char) for char in text):
        return False
    return not _MISPLACED.search(text) and all(word.isascii() or _is_latin(word) for word in _LETTERS.findall(text))


def oddness(text: str) -> float:
    """From 0, for a likely word in any script, to 1."""
    if is_plausible(text):
        return 0
    letters = [char for char in text if unicodedata.category(char)[0] in "LM"]
    scripts = {_script(char) for char in letters}
    symbols = any(not char.isascii() and unicodedata.category(char)[0] in "SCN" for char in text)
    if symbols or len(scripts) != 1 or "LATIN" in scripts or len(letters) < 2 or not _is_cased_well("".join(letters)):
        return 1
    return sum(not _is_frequent(char) for char in letters) / len(letters)


def _is_latin(word: str) -> bool:
    lower = word.replace("İ", "i").lower()
    accented = {char for char in lower if not char.isascii()}
    if len(word) == 1:
        return lower in _ALONE or word in _ALONE
    foreign = len(word) > 2 and not any(char.isascii() for char in word) and lower not in ("çığ", "żółć", "říž")
    if foreign or not any(accented <= alphabet for alphabet in _ALPHABETS):
        return False
    parts = re.split("(?<=[a-z]{2})(?=[A-Z])|(?<=^Mc)", word)  # as in McCrée
    return all(map(_is_cased_well, parts)) and not _NEVER.search(lower)


def _is_cased_well(word: str) -> bool:
    rest = word[1:].replace("ß", "")
    return rest == rest.lower() or word.replace("ß", "").isupper()


def _script(char: str) -> str:
    script = unicodedata.name(char, "?").split()[0]
    return "CJK" if script in _EAST_ASIAN else script


def _is_frequent(char: str) -> bool:
    if _script(char) not in ("CJK", "HANGUL"):
        return char.lower() in _FREQUENT
    return any((code := char.encode(codec, "ignore")) and low <= code[0] <= high for codec, low, high in _EVERYDAY)
