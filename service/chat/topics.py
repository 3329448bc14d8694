"""Reads side questions: which clauses ask something, and about what."""

from collections.abc import Iterator

from service.chat.readings import Reading, Scene
from service.chat.times import has_time
from service.chat.words import STOPS, cue

_OPENING = cue(
    r"""^(?:(?:btw|and|but|so|also|oh|eh|ok|hi|kak|min|tapi|terus|oiya|wait|sorry|quick question|question|:|
    mau (?:tanya|nanya)) )*(?:what(?! about| i )|which|when(?! i | it is)|who|why|where|how(?! about)|did i|does|
    do (?:i|you|we)|am i|is (?:there|it|this|the)|are there|list|show|tell me|siapa|kenapa|apakah|apa|adakah|lihat|
    liat|tampilkan)|(?<!jam )berapa(?! saja| pun)|jam berapa(?! saja| pun)|kapan(?! saja| pun)|bagaimana(?! kalau)|
    ada apa|(?<!hari )(?<!jam )apa saja|ada tidak|(?:i )?wonder\w*"""
)
_PROPOSING = cue(
    r"""(?:can|could|may) (?:i|you|we)(?: also| still| just| please)? (?:add|take|drop|remove|change|switch|swap|do|
    have|get|put|teach|join|register|sign|make|move)|(?:how|what) about|bagaimana kalau|(?:bisa|boleh)(?: tidak)?
    (?: saya)? (?:tambah|ambil|ganti|hapus|daftar|ikut|tukar)"""
)
# These need no question mark. The first that a clause has is what it asks.
_PLAIN = {
    "person": cue(
        r"""(?:talk|speak|chat|bicara|ngomong|ngobrol|hubungi|menghubungi|kontak|contact|reach|call|connect me|
        sambungkan|tanya)(?: (?:to|with|a|an|the|real|actual|live|sama|dengan|ke|langsung))* (?:human|person|someone|
        somebody|people|coordinator|staff|admin|agent|operator|orang|manusia|koordinator|panitia|petugas|cs)|(?:real|
        actual|live) (?:person|human)|(?:want|need|get me) an? (?:human|person)(?! computer| -| resource)|^(?:human|
        operator|agent)(?: please)?$|(?:are you|is this|ini) (?:a )?(?:bot|robot|human)|contact person|narahubung|
        who (?:can|do|should) i (?:contact|ask|email)|hubungi siapa|(?:nomor|kontak) (?:admin|koordinator|panitia)"""
    ),
    "link": cue(
        r"""(?:lost|lose|forgot|find|resend|lupa|hilang|ilang|kehilangan)(?: \w+){0,3} (?:link|tautan|password)|
        (?:link|tautan)(?: \w+){0,3} (?:hilang|ilang|lupa|lost|gone|work|mana|bisa)|(?:can not|tidak bisa) (?:log ?in|
        sign in)"""
    ),
    "why": cue(r"^(?:\w+ )?(?:why|how come|kenapa|alasan)(?! not \w)|^kok (?:saya )?(?:tidak|belum)"),
    "result": cue(
        "did i get|am i in|have i got|my results?|my status|^status$|^results?$|^hasil|(?:cek|lihat) (?:hasil|status)"
    ),
    "summary": cue(
        r"summary|recap|what did i (?:say|choose|pick|ask)|what do you have so far|ringkasan|rangkuman|pilihan saya apa"
    ),
    "deadline": cue("^(?:the )?(?:deadline|tenggat|batas waktu)$"),
}
_ASKED = {
    "deadline": cue(
        """deadlines?|dead line|due|tenggat|batas (?:waktu|akhir|daftar|pendaftaran)|close|closes|closing|last day|
        until when|ditutup|tutup|sampai kapan|terakhir|too late"""
    ),
    "result": cue(
        """my class|my seats?|my schedule|got in|saya dapat|kelas saya|jadwal saya|results?|hasil|diterima|keterima|
        lolos|pengumuman|find out|hear back"""
    ),
    "later": cue(
        "(?:change|edit|ganti)(?: \\w+){0,3} (?:later|afterwards|nanti|lagi)|nanti(?: \\w+){0,2} (?:ganti|edit)"
    ),
    "how_many": cue("how many (?:course|class)|berapa (?:matkul|kelas)|(?:maksimal|ambil) berapa(?! credit)"),
    "other": cue(
        """(?:is it|is this|are they|it is) free|cost|fees?|pay|price|gratis|bayar|biaya|certificates?|sertifikat|
        online|offline|zoom|recorded|exams?|ujian|transfer\\w*|diakui|konversi"""
    ),
    "course": cue(
        """credit|prerequisites?|prereqs?|requires?|requirements?|prasyarat|syarat|who|siapa|about|tentang|seats?|room|
        spots?|kuota|kursi|full|penuh|hard|difficult|susah|sulit"""
    ),
    "offer": cue(
        """what|which|when|is there|are there|do you (?:have|offer)|list|show|lihat|liat|tampilkan|apa|kapan|ada|
        berapa|offered|available|options|pilihan|jadwal"""
    ),
}
ABOUT_COURSES = cue("course|class|offer|offered|catalog\\w*|katalog|matkul|kelas")
ABOUT_TIMES = cue("times?|timeslots?|slots?|schedule|jam|jadwal|waktu|hari|when|kapan")


def readings(scene: Scene) -> Iterator[Reading]:
    text = scene.text
    for start, end in text.parts():
        if scene.is_personal and any("@" in word.text or word.text.isdigit() for word in text.words[start:end]):
            continue
        topic = next((topic for topic, pattern in _PLAIN.items() if text.first(pattern, start, end)), "")
        opening = text.first(_OPENING, start, end)
        is_form = text.at(end - 1) == ":" or text.first(cue(":"), start + 3, end)
        is_question = (opening or text.at(end) == "?") and not is_form
        if not topic and is_question:
            topic = next((topic for topic, pattern in _ASKED.items() if text.first(pattern, start, end)), "")
            if text.first(_PROPOSING, start, end) and topic not in ("later", "how_many", "deadline"):
                continue
            if (
                not opening
                and topic == "offer"
                and has_time(text, start, end)
                and not text.first(cue("ada|apa|offered"), start, end)
            ):
                continue
            topic = topic or (
                "other" if opening and text.around(start, end, STOPS)[1] == end and text.at(end) == "?" else ""
            )
        if topic:
            yield Reading(start, end, "question", 1.25, topic)
