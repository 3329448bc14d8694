"""Messages that are as a whole a yes, a no or a command."""

import re

from service.chat.chatter import GREETING, THANKS
from service.chat.leaving import is_leaving, said
from service.chat.readings import Scene
from service.chat.words import Text, cue

_YES = cue(
    """yes|ya|ok|sure|right|alright|correct|confirm\\w*|send|submit|save|go(?: ahead| for it| on)?|good|perfect|fine|
    great|done|exactly|proceed|do it|lgtm|cool|nice|awesome|absolutely|definitely|indeed|agreed?|approved?|accurate|
    lovely|excellent|brilliant|spot on|100|💯|in order|wokeh?|oks|kuy|noted|sounds legit|yessir|okidoki|sempurna|valid|
    true|final|all set|that is (?:all|it|me|the 1|everything|what i want\\w*)|
    happy|that will do|thatll do|iyaps|sippo|all there|nailed it|you got it|got it|amazing|
    wonderful|fantastic|splendid|superb|gitu|begitu|demikian|sekian|
    segitu|lengkap|joss?|okesip|sabi|gaskeun|finali[sz]e|lock it|book it|sign me up|roger|
    yepp?ers|🙏|😊|🙂|💪|
    (?:that |it )?works|checks out|affirmative|of course|certainly|please do|
    ship it|bet|sweet|benar|sudah|sip+|siap|setuju|kirim|simpan|lanjut\\w*|gas+\\w*|boleh|cocok|pas|mantap|mantul|
    mantab|konfirmasi|sesuai|fix|aman|baik|baiklah|yaudah|cukup|tepat|bagus|silah?kan|monggo|proses|diproses|acc|deal|
    beres|yakin|yuk|cus+|bismillah|leres|sampun|itu saja|👍|👌|✅|✔|🆗"""
)
_NO_OBJECTION = cue(
    """no (?:more )?(?:changes?|problems?|corrections?|worries|issues?|mistakes?)|nothing (?:else|to change|to add)|
    why not|tidak (?:ada|perlu|usah)(?: yang| lagi)?(?: perlu)? (?:salah|perubahan|ganti|masalah|tambahan|koreksi|
    revisi)|tidak ada lagi|nothing (?:is )?(?:wrong|missing|to (?:fix|correct))|
    (?:do not|no need to) change (?:anything|a thing)|not bad|can not wait"""
)
_HOLDING = cue(
    r"""but|tapi|except|kecuali|not|no|tidak|bukan|belum|jangan|wait|hold|tunggu|bentar|sebentar|nanti|wrong|salah|
    change|ganti|almost|hampir|mostly|kurang|maybe|mungkin|if|kalau|actually|however|though|add|tambah|hapus|remove|nah|
    drop|cancel|batal|(?<!you )later|let me|before|
    sebelum(?= \w)|cek (?:dulu|lagi)|check|typo|ralat|missing|lupa|forgot|
    (?<!is )(?<!exactly )(?<!just )(?:what|how)|why|when|kenapa|(?<!sesuai )apa|
    unsure|ragu|think about|pikir|\?|👎|❌"""
)
_NO = cue(
    """no|n|nah|not|wrong|incorrect|neither|none|
    tidak|bukan|salah|belum|jangan|wait|hold on|tunggu|bentar|sebentar|almost|
    hampir|but|tapi|keliru|👎|❌"""
)
_SKIP = cue("skip|lewati|lewat|pass|none|no|tidak(?: ada| usah)?|n / a|rather not|^-$")
_LEAD = """(?:(?:i want to|i would like to|let us|can i|can we|can you|could you|please|saya|mau|tolong|ok|oh|eh|bisa|
    no|actually|sorry|i need to|just) )*"""
_FIELDS = {
    "role": "role|peran|status",
    "courses": "course|matkul",
    "count": "number of (?:course|class)|count|jumlah(?: matkul| kelas)?",
    "times": "times?|timeslots?|schedule|availability|waktu|jadwal|jam|hari",
    "name": "name|nama",
    "id": "id|(?:student|staff) (?:id|number)|nim|nidn|nip|npm",
    "email": "email(?: address)?|address",
    "university": "university|campus|kampus",
}
_COMMANDS = {
    "back": "back|go back|undo(?: that)?|oops|kembali|balik|mundur (?:1 langkah|selangkah)|urungkan",
    "restart": """start (?:over|again|from scratch)|restart|reset|begin again|ulangi?|mulai (?:ulang|lagi)|(?:mulai|
    ulangi?) (?:lagi )?dari awal|dari awal""",
    "cancel": "cancel|stop|batal",
    "form": "(?:(?:use|pakai|pake) )?(?:the |a )?(?:form|formulir)",
    "help": """help(?: me)?|how does (?:this|it) work|what can you do|what do i do|bantuan|bantu|bingung|
    (?:bagaimana cara|cara bagaimana)(?: daftar)?""",
    "more": """(?:show |see |lihat |tampilkan )?(?:me )?(?:some )?(?:more|next|the rest|other|lagi|selanjut|berikut|
    (?:matkul |yang )?lain)(?: course| page| options| 1)?|(?:any|ada) (?:more|other|lagi|yang lain)(?: course)?""",
    "change": """change(?: something| it| my (?:request|offer))?|edit(?: my (?:request|offer))?|ganti(?: (?:permintaan|
    tawaran)(?: saya)?)?""",
    **{
        f"edit:{field}": rf"""(?:change|edit|fix|wrong|ganti|salah|update|ralat) (?:my |the )?(?:{words})(?: saya)?|
        (?:yes but |ya tapi )?(?:my |the )?(?:{words})(?: saya)?(?: is| are| masih)? (?:wrong|salah|typo|incorrect|
        keliru|ganti)"""
        for field, words in _FIELDS.items()
    },
}
_PATTERNS = {name: cue(words, f"{_LEAD}{{}}") for name, words in _COMMANDS.items()}
_ORDINALS = {"first": 1, "pertama": 1, "second": 2, "kedua": 2, "third": 3, "ketiga": 3}
_ORDINAL = re.compile(rf"(?:the |yang |no |nomor |number |option )*([1-9]|{'|'.join(_ORDINALS)})(?: 1)?")


def command_in(scene: Scene) -> str:
    text, draft = scene.text, scene.draft
    words = said(text, 0, len(text))
    if draft.asking == "choice" and (place := _ORDINAL.fullmatch(words)):
        return f"option:{(_ORDINALS.get(place[1]) or int(place[1])) - 1}"
    if draft.asking == "university" and _SKIP.fullmatch(words or text.said(0, len(text))):
        return "skip"
    if (
        draft.asking == "choice"
        and words in ("2 all", "all", "semua", "all of them")
        and len(draft.doubts[0].options[0]) > 1
    ):
        return "option:0"
    if is_leaving(scene):
        return (
            "yes"
            if draft.asking == "withdraw" and text.at(0) in ("yes", "ya") and "?" not in text.written
            else "withdraw"
        )
    return next((name for name, pattern in _PATTERNS.items() if pattern.fullmatch(words)), "")


def answer_in(text: Text, asking: str = "") -> str:
    """For a message that says nothing else: yes, no, hello, thanks or nothing. "Yes, but" is no yes."""
    said = text.said(0, len(text))
    plain = _NO_OBJECTION.sub("yes", said)
    plain = re.sub(r"^nah(?= (?:, )?(?:ya|gitu|begitu|itu|ini|ok|sip|benar|sudah|mantap|pas))", "ya", plain)
    plain = re.sub(r"^no (?:, )?(?=yes)", "", THANKS.sub("", GREETING.sub("", plain)))
    strange = _strange(text)
    is_closing = asking == "confirm" and THANKS.search(said) and len(text) < 12
    if (_YES.search(plain) or is_closing) and not _HOLDING.search(plain) and len(strange) < 4:
        return "yes"
    if _NO.search(plain) and "?" not in plain and len(strange) < 2:
        return "no"
    if plain.strip(" .!") in ("please", "tolong"):
        return "yes"
    return "hello" if GREETING.search(said) else "thanks" if THANKS.search(said) else ""


def _strange(text: Text) -> list[str]:
    known = {n for pattern in (_YES, _NO_OBJECTION) for hit in text.find(pattern) for n in range(hit.start, hit.end)}
    return [word.text for n, word in enumerate(text.words) if not (word.is_common or word.is_mark or n in known)]


def is_plain_yes(text: Text) -> bool:
    """Nothing but a yes and everyday words, such as "sudah benar semua", which no reader should look into."""
    is_plain = not _strange(text)
    has_content = any(word.usual[0].isdigit() for word in text.words) or text.first(
        cue(
            """pagi|siang|sore|malam|morning|afternoon|evening|night|dosen|lecturer|student|mahasiswa|bebas|any|first|
            second|last|kedua|pertama"""
        )
    )
    return is_plain and not has_content and answer_in(text) == "yes"
