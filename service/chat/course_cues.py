"""The words that say what to do with a course, in their usual spelling. Model-written."""

import re

from service.chat.words import cue

_FILL = r"""(?: (?:the|course|class|matkul|kelas|yang|ambil|take|taking|want|need|to|mau|ajar|teach|do|is|saya|i|would|
    will|be|please|tolong|saja|ya|deh|kak|dong|nya|me|my|for|in|it|ikut|pilih|really|actually|adalah|
    can|bisa|like|just|go|put|
    choice|[:=-]))*"""
_SOFT = r"""(?:(?:saya|i|nya|saja|deh|ya|kak|yang|tadi|itu|tolong|course|class|sih|juga|actually|really|just|hanya|is|
    can|could|be|would|\(|-) )*"""
_REMOVE = """drop|remove|delete|cancel|forget(?: about)?|scratch|scrap|skip|ditch|take (?:out|off)|get rid of|hapus|
    batal|tidak (?:jadi|dulu)|leave (?:out|off)"""
_CHANGE = "replace|swap|change|switch|exchange|ganti|tukar"
_SPARE = r"back ?-? ?ups?|fall ?-? ?backs?|cadangan|alternatif|alternatives?|plan b|reserve|serep"
_IF_FULL = r"""(?:if|kalau|in case|unless|should)(?: (?!¶)\S+){0,7}? (?:full|penuh|not(?= ,|$| then)|tidak(?= ,|$| ya)|
    taken|habis|abis|oversubscribed|(?:sudah|already) (?:ada|has|have|teach\w*|diambil|ajar|covered)|
    unavailable|not (?:available|possible|get|run|running|work|open|offered)|no (?:seats?|room|space|
    spots?)|clash\w*|bentrok|tidak (?:dapat|ada|bisa|buka|dibuka|masuk|muat|tersedia)|fills? up|kehabisan|terpaksa|
    needed|necessary)"""

BEFORE = {
    "spare": cue(rf"{_IF_FULL}|or else|otherwise|failing that|{_SPARE}|alternatively|(?:if|kalau) (?:not|tidak)"),
    "remove": cue(
        rf"""{_REMOVE}|not|no more|no|without|instead of|rather than|(?:do not|no longer|can not)(?: longer)? (?:want|
        need|take|teach)|not interested|bukan|tanpa|jangan|daripada|tidak (?:mau|usah|perlu|minat|bisa(?= ajar| ambil)|
        ambil)|except|kecuali|selain|anything but""",
        "{}" + re.sub(r"\s*\n\s*", "", _FILL) + "$",
    ),
    "first": cue(
        rf"""(?:prioriti[sz]e|start with|prioritas\w*(?: utama| pertama| 1)?|utamakan|dahulukan|duluin|(?:first|top|
        1 st|main) (?:choice|priority|pick)|pilihan (?:pertama|utama|1)|yang pertama|utama|most of all|
        mostly){_FILL}""",
        "{}$",
    ),
    "only": cue(rf"(?:only|just|hanya|cukup|keep only)(?: keep)?{_FILL}", "{}$"),
    "instead": cue(
        rf"""(?:(?:{_CHANGE})(?: (?:it|that|this|them|course|matkul|my|the|saja|deh))*(?: (?:to|with|for|jadi|ke|
        dengan|sama))?|meant?|maksud|make (?:it|that)|ralat(?: ,)?|harus|should be|yang benar|rather|mending|(?:salah|
        wrong(?: 1| course| list)?|tidak jadi(?: deh)?|scratch that|changed my mind|correction)(?: [,.])?){_FILL}""",
        "{}$",
    ),
    "past": cue(
        r"""already(?! (?:decided|know|said|told))|took|passed|completed|finished|failed|i did(?! not)|
        have (?:done|taken|had)|sudah(?: \w+)? (?:lulus|ambil|selesai|dapat)|pernah(?! ajar)|lulus|(?:semester|
        tahun) (?:lalu|kemarin)|last (?:year|semester|term)"""
    ),
    "topic": cue(
        """friends?|teman|temen|roommate|hated?|not sure about|taught|used to|usually|normally|biasa|(?:pernah|
        sudah(?: \\w+)?) ajar"""
    ),
}
AFTER = {
    "spare": cue(
        rf"""(?:, )?{_SOFT}(?:(?:as|for|sebagai|untuk|jadi|jadikan) )?(?:(?:an?|my|the|just|only) )*(?:{_SPARE}|
        {_IF_FULL})""",
        "^{}",
    ),
    "remove": cue(
        rf"{_SOFT}(?:{_REMOVE}|tidak usah|tidak perlu|no longer|not needed|not anymore|out|off(?= my| the|$))", "^{}"
    ),
    "first": cue(
        rf"""{_SOFT}(?:(?:taruh|taro|ganti|jadikan|jadiin|jadi|di|ke|as|my|the|on|at|to|should|be|yang|paling|pilihan|
        urutan|comes|goes) )*(?:first|1 st|top|atas|pertama|utama|prioritas\w*|diprioritaskan|diutamakan|priority|
        (?:nomor|number|no|#) 1|most important|the most)""",
        "^{}",
    ),
    "second": cue(
        rf"{_SOFT}(?:(?:jadi|di|ke|as|my|the|to|yang|pilihan|urutan) )*(?:second|2 nd|kedua|(?:nomor|number) 2)", "^{}"
    ),
    "last": cue(
        rf"""{_SOFT}(?:(?:taruh|at|to|the|di|ke|paling|pilihan|urutan|jadi|goes) )*(?:last(?! year| semester| term)|
        bottom|end|terakhir|bawah)""",
        "^{}",
    ),
    "instead": cue(rf"{_SOFT}(?:instead(?! of)|maksud|sebagai ganti)", "^{}"),
    "past": cue(
        rf"""(?:, )?{_SOFT}(?:(?:have )?already|sudah (?:lulus|pernah|ambil|diambil|selesai)|last (?:year|semester|
        term)|(?:semester|tahun) (?:lalu|kemarin))""",
        "^{}",
    ),
    "only": cue("then$|it is$|saja|only(?! \\w)|alone", "^{}"),
}
SWAP_FROM = cue(rf"(?:{_CHANGE}|move)(?: (?:from|dari|out|the|matkul|yang|urutan|order|of))*", "{}$")
SWAP_TO = cue("(?:nya )?(?:with|for|to|by|dengan|jadi|ke|sama|and|dan|>|- >)", "^{}$")
SWAPPED = cue(
    rf"{_SOFT}(?:{_CHANGE}|(?:should|needs? to) be|- >|>)(?: (?:saja|jadi|dengan|ke|sama|to|with|it))*", "^{}$"
)
AHEAD = cue(
    rf"""{_SOFT}(?:before|above|over|ahead of|more than|sebelum|di atas|diatas|dulu(?: ,)? baru|first(?: ,)?
    (?: and)? then)""",
    "^{}$",
)
BEHIND = cue(rf"{_SOFT}(?:after|below|setelah|di bawah)", "^{}$")
ADDING = cue(r"add|tambah|also|too(?! hard| much| many| diff\w+| heavy)|as well|juga|plus|another|sekalian|lagi")
GIVEN_UP = cue(
    """(?:was|were) (?:going|planning|thinking)(?: to| of)?|wanted|originally|initially|tadi(?= mau)|
    awal(?= (?:saya )?mau)|sempat"""
)
WANTS_NOW = cue("want|mau|would like|now|sekarang|this (?:time|semester|term|year)|semester ini|can teach|next")
AGAIN = cue("retake|re - take|again|repeat|ulang|mengulang|ngulang|lagi")
HESITANT = cue("actually|wait|eh|oops|sorry|second thought|never ?mind|nvm|better|(?:^|(?<=haha ))(?:no|bukan|tidak)")
PLACES = {
    word: n
    for n, words in enumerate(("last terakhir", "first pertama 1", "second kedua 2", "third ketiga 3", "4"), -1)
    for word in words.split()
}
BY_PLACE = cue(
    rf"(?:the|yang|number|nomor|no|#|pilihan|matkul)(?: nomor| no| ke)? ({'|'.join(PLACES)})(?: 1| course| choice)?"
)
CHANGING = cue(rf"{_REMOVE}|{_CHANGE}|move|instead|take (?:it|that) (?:out|off)|tidak usah")
FULL_THEN = cue(
    r"""(?:if|kalau|in case)(?: [^,¶ ]+){0,5} (?:full|penuh|terpaksa|needed|necessary|must|have to)|(?:as an? |
    sebagai |untuk |jadi )?(?:"""
    + _SPARE
    + ")"
)
REVERSING = cue(
    r"""(?:swap|switch|reverse|flip|tukar|balik|dibalik) (?:them|the order|order|those|urutan)|urutan (?:\w+ )?
    (?:tukar|dibalik|balik|kebalik|terbalik)|other way a?round|kebalik|terbalik"""
)


EVERYTHING = cue(
    rf"""(?:{_REMOVE}) (?:2 all|all(?: of them| that| those)?|them(?: all)?|those|everything|semua)|(?:semua|
    2 all) (?:{_REMOVE})"""
)
THAT_ONE = cue(
    rf"""(?:{_REMOVE}) (?:that(?: 1)?|it|itu|yang (?:itu|tadi|barusan))(?= [,.!]| then| please| saja| deh| ya|$)|
    yang (?:itu|tadi|barusan) (?:{_REMOVE})"""
)
IF = cue("if|kalau|in case", "{}$")
IF_DENIED = cue(
    r"(?:if|kalau|in case)(?: \w+){0,2} (?:not|tidak)(?: bisa)? (?:get|have|take|dapat|masuk|ambil)(?: into| in)?",
    "{}$",
)
FULL = cue("full|penuh|not|tidak|habis")
FORGOTTEN = cue("forgot|lupa|and|dan|sama")
KEEPING = cue("keep|stays?|still|tetap|tetep|fine|ok")
UNABLE = cue("can not|tidak bisa")
NOT = cue("not|tidak")
BUT = cue("but|tapi|hanya")
# A course that follows one of these is a topic, unless a place in it is what is wanted.
TOPIC = cue(
    r"""(?:about|tentang|soal|on|in|of|studying|study(?= )|bidang|anak|from|dari|background|expert|
    (?:bad|good) at|since|because|karena|like(?= \w+ing)|
    suka|love)(?: the)?""",
    "{}$",
)
PLACE_IN = cue(
    """interest\\w*|keen|enroll?\\w*|register\\w*|seat|spot|place|me|us|class|course|how|what|thinking|think|instead|1|
    out|offer|teach|lecture|go|get|be|choice|kelas|ganti|[2-6]|top"""
)
# Anywhere in a sentence about one course that is listed already.
LOOSELY = {
    "remove": cue(
        rf"""{_REMOVE}|take (?:it|that) (?:out|off)|changed? my mind|(?:do not|no longer) (?:want|need)|not (?:anymore|
        interested|taking)|tidak (?:usah|mau|perlu|minat)|never ?mind|nvm|lepas"""
    ),
    "spare": cue(_SPARE),
    "first": cue(
        r"""first|top|priority|prioritas\w*|utama\w*|pertama|paling (?:mau|penting|atas|minat|butuh)|most|favou?rite|
        dulu|(?:nomor|number) 1|prefer|more(?= about| important)|lebih (?:mau|suka|penting)"""
    ),
    "last": cue("last(?! year| semester| term)|least|terakhir|bawah|bottom"),
}
