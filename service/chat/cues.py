"""The words by which people steer a conversation, in English and Indonesian. Model-written."""

import re


def _any(words: str) -> str:
    """Alternatives separated by commas, the longest first. They may be patterns themselves."""
    options = sorted((r"\s+".join(option.split()) for option in words.split(",")), key=len, reverse=True)
    return f"(?:{'|'.join(options)})"


def _word(words: str, form: str = "{}") -> re.Pattern[str]:
    return re.compile(form.format(rf"(?<!\w){_any(words)}(?!\w)"), re.IGNORECASE)


_POLITE = _any(
    "please, pls, thanks, thank you, now, it, this, then, kak, ya, dong, aja, saja, deh, pak, bu, min, sih, nih"
)
_LEAD = _any("i want to, i'?d like to, let'?s, can i, please, saya mau, saya ingin, aku mau, mau, tolong, ok, oke, oh")
_YES = _any("""y, yes, yeah, yep, yup, ok, okay, oke, okey, sure, right, correct, that'?s right, that'?s correct,
    confirm, confirmed, send, submit, save, go ahead, looks good, all good, good, perfect, fine, done, that'?s all,
    that'?s it, ya, iya, iyaa, yoi, benar, bener, betul, sudah, udah, sudah benar, sip, siap, setuju, kirim, simpan,
    lanjut, gas, boleh, cocok, pas, mantap, konfirmasi, 👍""")


def _whole(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{_LEAD} )?{_any(words)}(?: {_POLITE}){{0,3}}", re.IGNORECASE)


# Each is a whole message, once its punctuation is gone.
COMMANDS = {
    "yes": re.compile(rf"{_YES}(?: (?:{_YES}|{_POLITE})){{0,5}}", re.IGNORECASE),
    "no": _whole("""n, no, nope, nah, wrong, not right, that'?s wrong, not yet, no thanks, neither, none, none of them,
        none of these, tidak, bukan, nggak, gak, ga, enggak, salah, belum, jangan, bukan itu, bukan keduanya"""),
    "back": _whole("back, go back, undo, oops, kembali, balik, mundur, urungkan"),
    "restart": _whole("""start over, start again, restart, reset, begin again, ulang, ulangi, mulai ulang, mulai lagi,
        mulai dari awal, ulang dari awal, ulangi dari awal, dari awal"""),
    "cancel": _whole("cancel, never ?mind, stop, batal, batalkan, (?:gak|ga|nggak|tidak) jadi"),
    "withdraw": _whole("""withdraw, withdraw me,
        (?:withdraw|cancel|delete|remove) my (?:request|offer|registration|entry), unregister, drop out,
        drop everything, drop all, mengundurkan diri, undur diri, saya mundur,
        (?:batalkan|batalin|hapus|tarik|cabut) (?:permintaan|pendaftaran|tawaran|semua|semuanya)(?: saya)?"""),
    "form": _whole("form, the form, use the form, use a form, formulir, pakai formulir, pakai form"),
    "help": _whole("help, help me, how does this work, what can you do, what do i do, bantuan, bantu, tolong, bingung"),
    "hello": _whole("""hi, hello, hey, hi there, good (?:morning|afternoon|evening), halo, hallo, hai, permisi, p,
        assalamu'?alaikum, selamat (?:pagi|siang|sore|malam), register, sign up, start, daftar, mulai"""),
    "thanks": _whole("thanks, thank you, thx, bye, terima kasih, terimakasih, makasih, trims"),
    "change": _whole(
        "change, edit, (?:change|edit) my (?:request|offer), ubah, ganti, ubah (?:permintaan|tawaran)(?: saya)?"
    ),
    **{
        f"change:{topic}": _whole(
            rf"(?:change|edit|fix|wrong|ubah|ganti|salah) (?:my |the )?{_any(words)}(?:nya| saya)?"
        )
        for topic, words in {
            "courses": "courses?, mata ?kuliah, matkul",
            "times": "times?, timeslots?, schedule, availability, waktu, jadwal, jam",
            "name": "name, nama",
            "id": "id, student id, staff id, nim, nidn",
            "email": "e-?mail, address, surel",
        }.items()
    },
}

# Plain questions need no question mark. The first that a sentence contains is what it asks.
_ASKING = _any("what, whats, which, when, who, why, did, am i, is there, list, show, siapa, kenapa, mengapa, apakah")
ASKS = re.compile(
    rf"\?|^\W*{_ASKING}\b"
    r"|\b(?:ada apa|kapan (?!saja|aja|pun|aj)|(?<!hari )(?<!jam )apa (?:saja|aja))",
    re.IGNORECASE,
)
PLAIN_QUESTIONS = {
    "deadline": _word("deadlines?, dead line, due date, tenggat, batas (?:waktu|akhir)(?:nya)?, deadlinenya"),
    "why": _word("why, how come, kenapa, mengapa, kok, alasannya", r"^\W*(?:\w+\W+)?{}"),
    "result": _word("""did i get, am i in, have i got, my results?, my status, status, results?, hasil, hasilnya,
        diterima, keterima, lolos"""),
    "summary": _word("summary, so far\\?, what did i (?:say|choose|pick|ask), ringkasan, rangkuman, pilihan saya apa"),
}
QUESTIONS = {
    "deadline": _word("close, closes, closing, last day, until when, ditutup, tutup, sampai kapan, terakhir"),
    "result": _word(
        "my class, my classes, my seats?, my schedule, got in, saya dapat, aku dapat, dapet, kelas saya, jadwal saya"
    ),
}
ABOUT_OFFER = _word("what, whats, what's, which, when, who, is there, list, show, apa, kapan, siapa, ada, berapa")
ABOUT_COURSES = _word(
    "courses?, class, classes, subjects?, offer, offered, available, mata ?kuliah, matkul, kelas, pilihan"
)

LECTURER = _word(r"""(?:i'?m|i am|as) an? (?:lecturer|teacher|professor|instructor), saya (?:seorang )?dosen,
    sebagai dosen, ^\W*(?:lecturer|dosen)(?=\W*$|\s*[.:;\x2c]), (?:can|to|could|will|would) teach,
    (?:bisa|mau|ingin|siap|bersedia) (?:mengajar|ngajar), mengampu""")
STUDENT = _word(r"(?:i'?m|i am|as) a student, (?:saya|aku) (?:seorang )?mahasisw[ai], ^\W*(?:student|mahasiswa)\W*$")

_LINKS = "nya|saya|aku|ku|is|adalah|to|jadi|menjadi|ganti|diganti|actually|should be|seharusnya|harusnya"
_IS = rf"(?:\s*(?:(?:{_LINKS})(?![^\W\d])|[:=]))*\s*"
_CHANGE = r"(?:(?:change|ganti|ubah)\s+)?(?:my\s+)?"
_MAILBOX = r"""(?:[^\s,;:<>()\[\]"“”‘]|\([^\s()]*\))+"""  # more than is allowed, so that none is cut to another's
EMAIL = re.compile(
    rf"(?:\b{_CHANGE}(?:e-?mail|surel)(?:\s+address)?{_IS}(?<!\w))?({_MAILBOX}@[\w.-]*\w)", re.IGNORECASE
)
_ID_WORD = _any("nim, npm, nrp, nidn, nip, id, student id, staff id, student number, nomor induk")
LABELLED_ID = re.compile(rf"\b{_CHANGE}({_ID_WORD}){_IS}((?=[\w./-]*\d)\w(?:[\w./-]*\w)?)", re.IGNORECASE)
BARE_ID = re.compile(
    r"(?<![\w:.-])(?:[0-9]{5,}|(?=[\w./]*[0-9]{3})[A-Za-z]\w*[0-9][\w./]*\w|[0-9]{2,}[A-Za-z/][\w/]*[0-9]{3,})(?![\w:-])"
)
LABELLED_NAME = re.compile(
    rf"\b{_CHANGE}(?:(?:full\s+)?name(?:'s)?|nama(?:\s+lengkap)?|call me){_IS}(?<=[\s:=])", re.IGNORECASE
)
DEGREES = re.compile(r"(?:\.?,\s*(?:[A-Z][a-z]{0,2}\.[A-Z][A-Za-z.]*|PhD|MSc|MBA))*")
INTRODUCTION = re.compile(r"\b(?i:i'?m|i am|this is|saya|aku|perkenalkan)\s+(?=[A-Z][a-z])")
UNIVERSITY = re.compile(
    r"(?:\b(?i:from|at|dari|asal|di)\s+)?\b((?:[A-Z][\w-]*\s+){0,4}(?i:universit(?:y|as)|institute?|politeknik|polytechnic|college)\b"
    r"(?:\s+(?:of\s+)?[A-Z][\w-]*){0,5})|\b(?i:kampus(?:\s+saya)?)\s*:?\s+([A-Z][\w-]*(?:\s+[A-Z][\w-]*){0,4})"
    r"|\b(?i:from|dari)\s+([A-Z]{2,6})\b"
)

NUMBERS = dict(
    zip(
        ["one", "two", "three", "four", "five", "six", "satu", "dua", "tiga", "empat", "lima", "enam"],
        "123456" * 2,
        strict=True,
    )
)
_COUNT = rf"([0-9]{{1,2}}|{'|'.join(NUMBERS)})"
_MOST = _any(
    "at most, up to, no more than, max, maximum, maks, maksimal, maksimum, paling banyak, only, just, cuma, hanya"
)
_COUNTED = _any("courses?, class(?:es)?, of them, of these, mata ?kuliah, matkul, kelas")
LIMIT = re.compile(
    rf"(?:\b{_MOST}\.?\s+)?\b{_COUNT}\s+{_COUNTED}\b"
    rf"|\b(?:max|maks|maksimal|at most|take|ambil)\s+{_COUNT}\b(?![:.\-]\d|\s*(?:[ap]m|-|to\b|sampai))",
    re.IGNORECASE,
)
BARE_COUNT = re.compile(rf"\W*(?:{_MOST}\s+)?{_COUNT}(?:\s+{_POLITE})*\W*", re.IGNORECASE)

_REMOVE = """drop, remove, delete, cancel, forget, scratch, take out, take off, hapus, hapuskan, buang, batal, batalkan,
    batalin, coret, (?:gak|ga|nggak|tidak|gk) jadi(?: ambil)?"""
_FILL = _any("the, course, class, matkul, mata kuliah, kelas, yang, ambil, take, want")
REMOVE = _word(_REMOVE)
DROP_BEFORE = _word(
    f"{_REMOVE}, not, no, without, instead of, rather than, (?:don'?t|do not|no longer) (?:want|need), bukan, tanpa, "
    "jangan, daripada, (?:gak|ga|nggak|tidak) (?:mau|usah|perlu)",
    rf"{{}}(?:\s+{_FILL})*\s*$",
)
DROP_AFTER = _word(
    "dihapus, dibatalkan, batal, (?:gak|ga|nggak|tidak) (?:jadi|usah), hapus aja", r"^\s*(?:-?nya\s+)?{}"
)
FIRST_BEFORE = _word(
    "prioriti[sz]e, start with, prioritaskan, utamakan, dahulukan, first choice is, first choice", r"{}\W*$"
)
FIRST_AFTER = _word(
    """first, (?:on|at the|to the) top, as (?:my )?first(?: choice)?, is my first choice, dulu, duluan,
    (?:paling|di|ke) atas, (?:jadi |di |yang )?(?:pilihan |urutan |nomor )?(?:pertama|utama), nomor (?:1|satu)""",
    r"^\s*{}",
)
LAST_AFTER = _word("last, (?:at|to) the (?:bottom|end), (?:paling |di |yang )?terakhir, paling bawah", r"^\s*{}")
SWAP_BEFORE = _word(
    "replace, swap, change, switch, move, ganti, gantikan, tukar, ubah, pindah, pindahkan",
    r"{}(?:\s+(?:from|dari))?\s*$",
)
SWAP_BETWEEN = _word("with, for, to, by, dengan, dgn, jadi, menjadi, ke, sama", r"^\s*{}\s*$")
SWAPPED = _word("diganti, ganti, diubah, ubah, ditukar, pindah", r"^\s*{}(?:\s+(?:jadi|dengan|ke|sama))?\s*$")
ONLY_BEFORE = _word("only, hanya, cuma, cuman", rf"{{}}(?:\s+{_FILL})*\s*$")
JOINING = re.compile(r"\s*(?:and|or|dan|atau|sama|&|\+)\s*", re.IGNORECASE)

# Each turns a correction of times into "not OLD, NEW".
TIME_SWAPS = (
    re.compile(
        r"\b(?:change|move|switch|swap|replace|ganti|ubah|pindah\w*)\s+(?:from\s+|dari\s+)?(?P<old>[^,\n]+?)\s+(?:to|with|for|jadi|menjadi|ke|dengan)\s+(?P<new>[^\n]+)",
        re.I,
    ),
    re.compile(r"(?P<new>[^,\n]+?),?\s+(?:instead of|rather than|daripada)\s+(?P<old>[^,\n]+)", re.I),
    re.compile(r"(?P<old>[^,\n]+?)\s+(?:diganti|ganti|pindah)\s+(?:(?:jadi|ke)\s+)?(?P<new>[^\n]+)", re.I),
)
ADDING = _word(r"add, also, too, as well, plus, tambah\w*, juga, jg, ^\W*(?:and|or|dan|atau|sama)")
REPLACING = _word(
    """only, just, instead, actually, make it, change, rather, i meant?, aja, saja, doang, cuma, hanya, ganti, ubah,
    maksudnya, ralat"""
)
OPENING_NO = re.compile(
    r"^\W*(?:no|nope|yes|yeah|ya|iya|ok|oke|okay|eh|wait|oops|sorry|bukan|salah)\s*[,.!]+", re.IGNORECASE
)

# Words that belong to asking for courses, and say nothing of which or when.
IDLE = _word("""add, put, move, make it, change, instead, i meant?, wait, register, registration, sign up, enrol+,
    enroll?ment, interested, interest, course, courses, subject, subjects, offer, request, named?, called, student,
    lecturer, number, tambah, tambahkan, tambahin, taruh, jadikan, ganti, ubah, maksudnya, maksud, ralat, eh, daftar,
    mendaftar, mengambil, ngambil, mata ?kuliah, matkul, mk, tertarik, minat, mahasiswa, dosen, perkenalkan, pengin,
    pingin, kepengen""")
