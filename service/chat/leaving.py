"""Reads that someone no longer wants to take part at all. It only ever leads to a question."""

from service.chat import mentions
from service.chat.readings import Scene
from service.chat.times import has_time
from service.chat.vocabulary import POLITE
from service.chat.words import BREAKS, Text, cue

_LEAD = """(?:(?:i|i am|i will|i have|i would|we|am|will|would|want|like|need|have|going|gonna|decided|think|guess|
    afraid|to|let us|let me|can|could|you|just|so|but|actually|sorry|unfortunately|sadly|hi|hello|ok|yes|no|saya|mau|
    bisa|boleh|harus|akan|jadi|sudah|izin|ijin|maaf|halo|tapi|kayak|seperti|terpaksa|memutuskan|untuk) )*"""
_PROGRAMME = "(?:(?:the|this) )?(?:programme|program|term|semester|exchange)(?: ini)?"
_TAIL = f"""(?: (?:after all|anymore|any more|any longer|at all|altogether|completely|entirely|now|then|lagi|dulu|saya|
    sama sekali|semua|(?:(?:from|of|in|for|dari|di) )?{_PROGRAMME}))*"""
_TAKING_PART = "(?:tak(?:e|ing) part|participat(?:e|ing)|join(?:ing)?|teach(?:ing)?|continu(?:e|ing))"
_LEAVING = cue(
    f"""{_LEAD}(?:withdraw(?:ing)?(?: me)?|(?:withdraw|cancel|delete|remove) my (?:request|offer|registration|entry|
    enroll?ment|application|participation)|(?:un|de)(?:register|enroll?)(?: me)?|drop (?:everything|all)|
    cancel everything|(?:drop(?:ping)?|pull(?:ing)?|back(?:ing)?|opt(?:ing)?|bow(?:ing)?) out|
    (?:count|leave|take) me out|take me off(?: the list)?|remove me|
    (?<=i am )out|quit(?:ting)?|(?:leave|leaving)(?! me)|no longer interested|
    (?:not|do not|can not|no longer)(?: (?:be|want to|wish to|going to|able to))* {_TAKING_PART}|
    (?:meng)?undur(?:kan)? diri|mundur|resign|keluar(?= dari)|berhenti ikut|
    (?:tidak jadi|batal|tidak mau|tidak bisa|tidak) (?:ikut|daftar|ajar|gabung|lanjut)(?: kuliah)?|
    tidak jadi (?:ambil|semua)|(?:batal|hapus|tarik|cabut) (?:permintaan|pendaftaran|tawaran|keikutsertaan|semua)
    ){_TAIL}"""
)
_CALLING_OFF = cue(f"{_LEAD}(?:tidak jadi|batal|cancel(?: it)?|changed my mind|berubah pikiran){_TAIL}")
_BECAUSE = frozenset(("because", "since", "karena", "krn", "soal", "sebab"))


def is_leaving(scene: Scene) -> bool:
    """Once an entry is sent, one clause is enough, unless it may be about a course or a time that is named.

    A bare "tidak jadi" calls off whatever is under way, which is the entry itself only when nothing else is.
    """
    text, saved = scene.text, scene.facts.saved
    whole = said(text, 0, len(text))
    if not (saved and saved.courses):
        return bool(_LEAVING.fullmatch(whole))
    if _LEAVING.fullmatch(whole) or (scene.draft.asking == "idle" and _CALLING_OFF.fullmatch(whole)):
        return True
    is_in_a_clause = any(_LEAVING.fullmatch(said(text, *clause)) for clause in text.parts(BREAKS | _BECAUSE))
    reason = next((n for n in range(len(text)) if text.at(n) in _BECAUSE), len(text))
    return is_in_a_clause and not (has_time(text, 0, reason) or any(mentions.readings(scene)))


def said(text: Text, start: int, end: int) -> str:
    """The usual spellings, without marks and politeness."""
    return " ".join(word.usual for word in text.words[start:end] if not word.is_mark and word.usual not in POLITE)
