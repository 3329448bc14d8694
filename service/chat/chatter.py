"""Reads what must not be taken for an answer: greetings, list numbers, and facts that nobody asked for."""

from collections.abc import Iterator

from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.words import BREAKS, cue

_VOCATIVE = "kak|kakak|ka|min|admin|pak|bu|bapak|ibu|bang|mas|mbak|semua|all|everyone|there|team"
GREETING = cue(
    rf"""(?:good (?:morning|afternoon|evening|night|day)|(?:selamat|slmt|met) (?:pagi|siang|sore|malam|malem)|hi|hello|
    hey|hiya|hai|halo|hallo|helo|permisi|punten|greetings|a?s+alam\w*(?: \w*laikum)?
    (?: wr(?: \.)? wb| warah\w+ wabar\w+)?|salam(?: kenal| sejahtera| hormat)?|shalom|om swastiastu|^p$)
    (?: (?:{_VOCATIVE}))*"""
)
_SHORT_GREETING = cue(
    rf"""^(?:(?:hi|halo|hai|hello) (?:, )?)?(?:pagi|siang|sore|malam|malem|morning|evening|afternoon)
    (?:(?: (?:{_VOCATIVE}))+|(?= [,.!¶]| saya| mau|$))"""
)
THANKS = cue(r"thanks(?: you)?(?: (?:so|very) much| a lot| for your (?:time|help))?|terima kasih(?: banyak)?|bye")
_IDLE = cue(
    r"""happy \w+day|have a (?:good|nice|great|lovely) \w+|
    (?:this|last|yesterday|tadi|kemarin) (?:morning|night|pagi|malam|siang|
    sore)|(?:first|1st) time|all (?:good|set|correct|right|done)|see you(?: on| next)?(?: \w+)?|sampai (?:jumpa|ketemu)
    (?: hari)?(?: \w+)?|that is all|i am writing|in (?:english|indonesian)|(?:pakai|pake|speak|my) (?:bahasa )?
    (?:english|inggris|indonesia|indonesian)|semester (?:ke )?\d+|(?:angkatan|class of|batch|year) (?:: )?\d+|\d (?:st|
    nd|rd|th) (?:year|semester)|(?:max |maksimal )?\d+ credit|s [123]|d [34]"""
)
_FIELD = r"""(?:(?! (?:mau|want|dari|from|at|di|saya|i|nim|id|email|dan|and|ambil|bisa|would|nama|university|
    institute?|politeknik|ikut|daftar|pilih|tapi|but|so|jadi|yang|kak|bukan|
    untuk|to|for|matkul|course|ajar|teach|asked)\b) [^\W\d]+){1,4}"""
_ABOUT_THEM = cue(
    rf"""(?:jurusan|prodi|program studi|fakultas|departemen|major(?:ing)?(?: is| in)?|department(?: of)?|faculty of|
    school of|(?:phd|degree|background|masters?) in)(?: :)?{_FIELD}|
    (?<=i am )an? (?:(?!at |from |in )\w+ ){{1,4}}(?:student|major)|mahasiswa(?! baru){_FIELD}|(?<=the )
    (?:\w+ ){{1,2}}(?:department|dept|faculty)|(?:(?:no|nomor) )?(?:hp|wa|whatsapp|telp|telepon|phone|mobile|tel|ipk|
    gpa)(?: (?:number|saya|is|:|/|wa|dan))*(?: [\d.-]+)+"""
)


def readings(scene: Scene) -> Iterator[Reading]:
    text = scene.text
    for pattern, weight in ((GREETING, 1.2), (THANKS, 1.2), (_IDLE, 1.0)):
        yield from (Reading(start, end, "chatter", weight) for start, end, _match in text.find(pattern))
    for start, end, match in text.find(_ABOUT_THEM):  # "rapat prodi hari Kamis" is about times
        if match[0][-1].isdigit() or not has_time(text, *text.around(start, end), surely=True):
            yield Reading(start, end, "chatter", 1.1)
    if (hit := text.first(_SHORT_GREETING)) and not scene.known.courses and scene.asked != "times":
        yield Reading(hit.start, hit.end, "chatter", 1.2)
    yield from _list_numbers(scene)


def _list_numbers(scene: Scene) -> Iterator[Reading]:
    """Those that count up from 1, as in “1. AI 2) Databases”."""
    text, found = scene.text, list[Reading]()
    for n, word in enumerate(text.words[:-1]):
        is_marked = text.at(n + 1) in (".", ")") or (text.at(n + 1) in (":", "-") and not text.at(n + 2)[0].isdigit())
        if word.text == "1" and is_marked and text.at(n - 1) not in ("jam", "at", "-", "to"):
            yield from found if len(found) > 1 else ()
            found = []
        if word.text == str(len(found) + 1) and is_marked and text.at(n + 2) not in BREAKS:
            found.append(Reading(n - (text.at(n - 1) in ("(", "#")), n + 2, "chatter", 9, "item"))
    yield from found if len(found) > 1 or (found and text.at(found[0].start - 1) in ("¶", ":")) else ()
