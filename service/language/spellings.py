"""Respells signs, shorthand and set turns of phrase as words of the lexicon."""

import re
import unicodedata

from service.language.lengths import LENGTH, SIGN, in_minutes
from service.language.zones import PLACES

_DAY = r"(?:mon|tue|wed|thu|fri|sat|sun|senin|selasa|rabu|kamis|jumat|sabtu)[a-z]{0,7}"
_GREETED = "kak|kakak|pak|bu|ibu|bapak|min|mas|mbak|prof|semua,|semuanya,|everyone|folks|team"
_DUTY = "class|classes|lectures?|work|shifts?|labs?|kuliah|kelas|kerja"
_SOMEONE = "that|thats|this|it|its|those|these|you|everyone|others|anyone|we|something|anything|nothing"
_MAY = "can|could|cant|cannot|couldnt|might|may|(?:un)?able to|hard to|easy to"
_MOVE = "moved?|rescheduled?|rearranged?|shift(?:ed)?|changed?|miss(?:ed)?|skip(?:ped)?|get out of"
_IT = r"it|them|things|(?:either|any|some) of (?:them|these|those)|th(?:at|is|ese|ose)(?: ones?)?|the \w+ ones?"
_CLASHES_NOT = (
    "(?:doesnt|does not|dont) (?:clash|conflict|overlap)|(?:tidak|tdk|gak?|nggak) (?:bentrok|nabrak|tabrakan)"
)
_NOT_APART = "(?<!apart )(?<!aside )(?<!selain )"
_OUT_OF = rf"(?:im|i am|i get) out of ({_DUTY}) (?:at|by)\b"
_NOTHING_ELSE = (
    r"\b(?:no other (?:commitment|conflict|constraint|clash|clashe|obligation|restriction|plan)s?|nothing else on)"
    r"(?= *(?:$|[,.;!)\n]))"
)
_MINDED = (  # someone else's hours, which may be just when the writer is free
    r"(?:^|(?<=[,.;\n])|\b(?:while|when|pas|selama|saat)) ?(?:my |the |our )?"
    r"(?:kids?|sons?|daughters?|child|children|baby|toddler|anak(?:ku| saya| aku)?)(?: is| are| goes| go| lagi)?"
    r"(?: at| in| to| di)? (?:day ?care|nursery|(?:pre)?school|kindergarten|sekolah|penitipan|tk)\b"
    r"|\b(?:i have|ive got|i got) (?:an? )?(?:babysitter|sitter|nanny)\b"
)
_WITHIN_THAT = (
    r"\b(?:so|jadi) (?:(?:only|just|anytime|any time|bisanya|bisa|cuma|i can do) )*"
    r"(?:(?:within|during|inside|in) (?:that|those|then)(?: window| time| times| hours)?|then|thats my window"
    r"|(?:di |pas )?jam (?:itu|segitu))(?: aja| only)?(?= *(?:$|[.;!\n]))"
)

_SPELLINGS = (
    (r"['’‘`\u00b4\ufe0f\ue000]", ""),
    (r"(?m)^>.*|^[ \t]*[0-9]\u20e3|https?://\S+|(?<!\S)@[a-z][\w-]*|:[a-z_+]{3,30}:|(?<!\S)[:;]-?[()dp](?!\w)", " "),
    (r"[\u2010-\u2015\u2212]+|-{1,3}>|[→➡]|=>|--+", "-"),
    (r"[^\S\n]+", " "),
    (r"[*_]", " "),
    (r"(?<![\w:.] )(?<![\w)])\+1\b(?![:.-]\d)", " yes "),
    (rf"^\W*(?:pagi|siang|sore|malam|morning|afternoon) (?:{_GREETED})\b(?=.*(?:\d|{_DAY}|bisa|bebas|free))", "hi"),
    (rf"^\W*(?:pagi|siang|sore|morning|afternoon)(?:!|[,.](?= (?:i|im|saya|sy|aku)\b))(?=.*{_DAY})", "hi,"),
    (r"(?m)^ *(?:[-•·+]|\d[.)](?!\d)|[a-e]\)) *(?=.*\w)", ""),
    (r"(?<![a-z])([ap])\. ?m\b\.?", r"\1m"),
    (r"(?<=\d)([ap])\b", r"\1m"),
    (rf"\b(mon|tues?|weds?|thur?s?|fri)\. (?={_DAY})", r"\1, "),
    (rf"\b({_DAY}) sama(?= *(?:$|[,.;!\n]))", r"\1 idem"),
    (rf"\b((?:every|all day) {_DAY}) and (?=on )", r"\1, and "),
    (rf", one (?=(?:on )?{_DAY})", ": "),
    (r"\b(?:mrs?|ms)\b\.?(?= [a-z]{3})(?! morn| aft| from)", " "),
    (rf"\b(?:{_MAY}) (?:\w+ )?(?:{_MOVE})(?: (?:{_IT}))?(?= *(?:$|[,.;!)\n]|if |but |though))", "movable"),
    (r"(?<![no]t )\b(?:get (?:in|home|back|to (?:campus|uni|town))|arrive(?: on campus)?) (?:at|by|around)\b", "from"),
    (r"\bs\.d\b\.?", " sd "),
    (r"\b(?:e\.g|i\.e|etc|approx|prof|dr)\.|(?<!/)\bw/ (?![mtwrf]h?\b)", " "),
    (
        r"\b([a-z]{3,})(?:2\b(?![:.-]\d| ?-| ?[ap]m)|-\1\b)",
        lambda m: m[0] if re.fullmatch(_DAY + "2|jam2", m[0]) else m[1],
    ),
    (r"(?:(?<=\d)|(?<=\d[ap]m)|(?<=noon))[- ]?(?:an|ish)\b", ""),
    (
        r"\b(mon|tues?|weds?|thur?s?|fri|sat|sun|sen|sel|rab|kam|jum|sab|pkl?|kec|dst)\."
        r"(?! *(?:i\b|im\b|\n|no\b|nothing|other|that|my\b|sisa|selain"
        r"|[a-z]*(?:able|free|busy|wise|bisa)\b|the\b|any|every|cant))",
        r"\1 ",
    ),
    (r"\b(mo|we|fr)\b(?=[:.]? ?\d| ?/)|(?<=/)(mo|we|fr)\b", lambda m: {"mo": "mon", "we": "wed", "fr": "fri"}[m[0]]),
    (r"\b(\d\d?)h\b", r"\1:00"),
    (rf"\b(?:instead of|rather than|daripada|(?<!other )(?<!later )(?<!earlier )than(?= {_DAY}))\b", ", bukan"),
    (r"(?<=[\dm])\+(?! *\w)", " onwards "),
    (r"(?:-|\b(?:sampai|sampe|hingga|sd|s/d)) *selesai\b", " onwards "),
    (r"\bafter(?= *(?:$|[,.;!)\n]))", "afterwards"),
    (r"\bbefore(?= *(?:$|[,.;!)\n]))", "beforehand"),
    (rf"\b(?:kelar|beres|selesai|pulang) (?:{_DUTY}|magang|ngajar|praktikum) (?=jam \d)", "setelah "),
    (
        rf"{_NOT_APART}\b(?:from|starting|mulai|dari)(?: hari| on| from| dari)? ({_DAY})\b"
        rf"(?![^,.;\n]{{0,20}}(?:{_DAY}|\d)| onward| ke ?atas| dst| dan set)",
        r"\1 onwards",
    ),
    (rf"\bfrom ({_DAY}) on\b", r"\1 onwards"),
    (rf"\bdont mind(?= (?:{_DAY}|morning|afternoon|\d))", "can"),
    (rf"{_NOT_APART}\b(from|mulai) ({_DAY})(?: at)?(?= (?:jam )?\d)", r"\2 \1"),
    (rf"\b(?:once|when|after) {_OUT_OF}", "after"),
    (rf"\b(?!i get out of class){_OUT_OF}", r"\1 ends at"),
    (_NOTHING_ELSE, ", the rest is free"),
    (_MINDED, " minded "),
    (_WITHIN_THAT, ", any of that is fine"),
    (r"\b(?:first|last) (?:hour|slot|period|thing)(?: of the day)?(?=[,:]? \(?\d)", " "),
    (r"\b(?:start work|work starts|mulai kerja|masuk kerja)(?: at)?\b", "busy from"),
    (r"\b(?:have|need|got) to (?:leave|go|run|stop|be out|be home|head out) (?:at|by|before|around)\b", "busy from"),
    (r"- *(?=onwards?\b)", " "),
    (r"(?<=\d)([ap]m)s\b", r"\1"),
    (r"(?<![\d:.])(?:1/2|1\u20442) ?(?=\d)", "setengah "),
    (r"\b(\d\d?) (?:lewat|lebih) ([0-5]\d)\b(?: menit)?", r"\1:\2"),
    (r"\b(\d\d?) (?:lewat|lebih) seperempat\b", r"\1:15"),
    (LENGTH, in_minutes),
    (r"\bhalf (?=\d)", "half past "),
    (r"\b(jam \d\d?),([03]0)\b", r"\1:\2"),
    (r"\b(?:\d+(?:st|nd|rd|th)\b|\d\d?/\d\d(?:/\d+)?\b(?<!24/7)(?![:.]\d))", " dated "),
    (
        r"(?<!all )(?<!the )(?<!every )(?<!whole )\b(?:weeks?|pekan|pertemuan) \d\d?\b(?! ?(?:[-:.]|[ap]m|to\b))",
        " dated ",
    ),
    (r"(?<=\d) ke (?=\d|jam)", "-"),
    (rf"\b(?:{_DUTY}) (?:starts?|begins?|mulai)(?: at)?(?=.*\b(?:before|sebelum))", "busy from"),
    (rf"\b(?:if|unless) (?:{_SOMEONE})\b(?:(?!{_DAY}|morning|noon)[a-z ]){{0,60}}(?=$|[,.;!?)\n])", " "),
    (rf"\b({'|'.join(PLACES)}) time\b|\bwaktu ({'|'.join(PLACES)})\b", lambda m: PLACES[m[1] or m[2]]),
    (r"\b(?:ada|punya) (?:jadwal|waktu|jam|slot) (?:yang |yg )?(?=kosong|luang|bisa)", " "),
    (r"\b(?:have|got) nothing (?=free|avail|open)", "not "),
    (r"\bdua[2 -]*(?:dua)?nya\b|\b\d+ ?%|\d{6,}", " "),
    (r"\bsatu[2 -]*(?:satu)?nya\b", "hanya"),
    (rf"\bwith (?:an? )? ?({SIGN}\d+) +(?:off|break|gap|out)\b", r"except \1"),
    (rf"\b(early|late) (?:on )?({_DAY}) (?=morning|afternoon)", r"\2 \1 "),
    (rf"\b(?:as long as|provided|asal|asalkan|yang penting) (?:\w+ )?(?:{_CLASHES_NOT})\b", ", busy"),
    (r"\b(?:as long as|provided|if) (?:im|i am|were) (?:out|done|finished|home) by\b", "before"),
    (r"\bjam ([\d:.]+) (?:\w+ )?harus (?:cabut|pulang|pergi|balik)\b", r"busy from \1"),
    (r"\bharus (?:cabut|pulang|pergi|balik) (?=jam \d)", "busy from "),
    (rf"{SIGN}\d+ +(?:away|(?:a|per|each) week|seminggu|(?:from|dari) (?:campus|kampus|home|rumah|uni))\b", " "),
    (r"\bi (?:leave|head out|head off) (?:at|by|around)\b", "busy from"),
    (r"(?<=[a-z\d] )(?:either|also)(?= *(?:$|[.!\n]))", "too"),
    (r"~~[^~\n]{1,80}~~", " "),
    (r"\b(?:1:1|1.on.1|one.on.one)s?\b", "appointment"),
    (r"(?<=[.\n]) ?(?:also|plus|additionally)\b", " and"),
    (r"\b(?:(?:ng|eng)?ga?k?|tdk|tak|ndak|belum|blm) ?ada\b", "tidak ada"),
    (r"👍(?=[^👍]{0,80}👎)", "✓"),
    (r"\bno(?= (?:i|im|it|its|that|saya|aku)\b)", "no,"),
    (r"\b(?:keep|leave|keeping) ((?:\w+ ){1,4})(?:free|open|clear)\b", r"\1 kept"),
    (r"\b(bisa|boleh) (?:ga|gak|nggak|ngga|gk|tidak)(?: (?:ya|kak|pak|bu))* ?\?", r"\1."),
    (r"[✅✔✓☑👌🟢🆗⭕]", " ✓ "),
    (r"[❌✖✗✘❎🚫⛔🔴🙅👎]", " ✗ "),
    (r"(?m)(?<=[:=]) *-+ *(?=$|[,;])", " none "),
    (r"\.{2,}", ","),
)
_RESPELLINGS = [(re.compile(pattern), spelling) for pattern, spelling in _SPELLINGS]


def respelled(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("\r\n", "\n").replace("\r", "\n")
    for pattern, spelling in _RESPELLINGS:
        text = pattern.sub(spelling, text)
    return text
