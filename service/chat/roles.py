"""Whether a message shows its writer to be a student or a lecturer."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.words import Hit, cue

_LECTURER = "lecturer|dosen|professor|faculty(?: member)?|(?:teaching |academic )?staff|tutor|guru"
_STUDENT = "student|mahasiswa|undergrad(?:uate)?|freshman|sophomore|peserta|participant|murid|siswa|pelajar"
_WHO = rf"(?:{_LECTURER}|{_STUDENT})"
_DESCRIBED = r"(?:(?!not |bukan |with |for |to |by |my |told |in )[\w-]+ ){0,4}?"
DENIED = cue(rf"(?:not|bukan)(?: an?| as an?| seorang| sebagai)? ({_WHO})")
STATED = cue(
    rf"""(?:i am (?:actually |also |just )?(?:an?|the|1 of the) {_DESCRIBED}|i am |as an? |sebagai |selaku |
    (?:status|role|peran|jabatan|position) [:=] |saya (?:(?:ini|itu|adalah|seorang|tuh|kan|masih|sebenar|juga) )*|
    (?:^|(?<=[,.!¶:(-] ))(?:an? |senior |ya |yes |ok )?)({_WHO})
    (?! (?:saya|told|said|nya|wali|pembimbing|pa|siapa|bilang|nyuruh|suruh|yang|:|is|recommended)(?!\S))"""
)
_TEACHES = cue(
    r"""(?:i|i am|to|can|could|will|would|be|also|and|currently|for|^)(?: \w+ly| also)? (?:teach|teaching|
    lecture(?= on))|^teach(?:ing)?|(?:i|to|can|could|am) (?:offer|offering|volunteer)|ajar|menawarkan|(?:buka|
    membuka) kelas|my students|mahasiswa saya(?! (?:mau|ambil|dari))"""
)
_OFFERS = cue("(?<!not )(?:to|can|could|will|would) teach|(?<!bukan )(?:mau|bisa|untuk|siap|bersedia) ajar")
_NOT_TO = cue(r"(?:(?<!can )not|bukan) (?:to |mau )?(teach\w*|ajar|take|taking|ambil)")
_OF_OTHERS = cue(r"who|siapa|yang(?! saya)|he|she|they|my (?:lecturer|professor)|dosen (?:saya|yang)|going|les|privat")
_STAFF_ID = cue("nidn|nip|nidk|nuptk|(?:staff|employee|lecturer) (?:id|number|no)")
_STUDIES = cue(
    rf"""nim|npm|nrp|krs|matric\w*|student (?:id|number|no)|my (?:lecturer|professor|advisor|adviser|supervisor)|
    dosen (?:saya|wali|pembimbing|pa)|(?:mau|saya) ambil|^ambil|(?:to|wanna|will) (?:take|study|learn)|enroll?|
    (?:kalau|if)(?: \w+){{0,3}} (?:penuh|full)|semester \d|angkatan|(?:mau|saya) (?:ikut|belajar)|\w+ year {_STUDENT}"""
)
_TITLE = re.compile(r"(?i)^(?:dr|prof|professor|drs|dra|assoc)\b|,\s*(?:m\.\s?\w+|ph\.?d)")


class Shown(NamedTuple):
    """What is `stated` outright corrects what was settled before."""

    role: str = ""
    stated: bool = False


def shown(scene: Scene, chosen: Sequence[Reading], name: str) -> Shown:
    """`name` is the one that this message gives, whose titles count."""
    text = scene.text
    denied = list(text.find(DENIED))
    stated = [hit for hit in text.find(STATED) if not any(other.start < hit.end <= other.end for other in denied)]
    if len({_role(hit.match[1]) for hit in stated if hit.match[0] != hit.match[1]}) > 1:
        return Shown("unclear", True)
    if first := next((hit for hit in stated if text.at(hit.end) not in ("id", "number", "no")), None):
        is_torn = _role(first.match[1]) == "student" and not denied and text.first(_OFFERS)
        return Shown("unclear" if is_torn else _role(first.match[1]), True)
    if denied:
        return Shown("lecturer" if _role(denied[0].match[1]) == "student" else "student", True)
    teaching = [hit for hit in text.find(_TEACHES) if _is_their_offer(scene, hit, chosen)]
    if scene.asked == "role" and (who := text.first(cue(_WHO))) and text.at(who.start - 1) != "my" and len(text) < 5:
        return Shown(_role(who.match[0]), True)
    if teaching and (denial := text.first(_NOT_TO)) and not has_time(text, *text.around(denial.start, denial.end)):
        return Shown("student" if denial.match[1].startswith(("teach", "ajar")) else "lecturer", True)
    lectures = bool(teaching or text.first(_STAFF_ID) or _TITLE.search(name))
    studies = bool(text.first(_STUDIES)) or (
        scene.asked == "role" and bool(text.first(cue("take|ambil|study|belajar")))
    )
    return Shown("unclear" if lectures and studies else "lecturer" if lectures else "student" if studies else "")


def _is_their_offer(scene: Scene, hit: Hit, chosen: Sequence[Reading]) -> bool:
    """Not someone else's teaching, nor part of a course's name, nor what keeps them busy on Mondays."""
    text = scene.text
    start, end = text.around(hit.start, hit.end)
    courses = [one for one in chosen if one.kind == "course" and start <= one.start < end]
    if text.first(_OF_OTHERS, start, hit.start) or any(one.start < hit.end <= one.end for one in courses):
        return False
    return bool(courses or text.first(_OFFERS, start, end) or not has_time(text, start, end))


def _role(word: str) -> str:
    return "student" if re.fullmatch(_STUDENT, word) else "lecturer"
