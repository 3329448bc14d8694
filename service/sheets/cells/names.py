"""People's names: several in one cell, with titles and degrees, or a word that stands for nobody yet."""

import re
import unicodedata
from functools import lru_cache

_NOBODY = re.compile(
    r"(?i)[\W_]*(?:tb[adc]|t\.b\.[adc]|(?:the )?staff|to be (?:announced|arranged|determined|confirmed|assigned)|n/?a"
    r"|none|unassigned|not assigned|vacant|n\.n|nn|(?:tim|team)(?: (?:dosen|pengajar|teaching|pengampu)\b.*)?"
    r"|belum (?:ada|ditentukan|diisi)\b.*|menyusul|kosong|)(?:[\W_]+(?:staff|tb[adc]|faculty))*[\W_]*"
)
_TITLE = re.compile(r"(?i)(?:(?:prof(?:essor)?|drs?|dra|drg|drh|ir|mrs?|ms|hj|apt|ns|bapak|ibu|pak|bu)\b[.\s-]*|h\.\s*"
                    r"|(?<=\.)(?:eng|ing|rer|nat|techn)\.\s*|(?<=[ -])(?:eng|ing)\.\s*)+")  # fmt: skip
_DEGREE = re.compile(
    r"(?:(?:[SMB]|Ph|Ed|Sp|A|D|LL|J)\.\s?[A-Za-z]{1,7}(?:\.\s?[A-Za-z]{1,5})*\.?"
    r"|(?i:phd|m?mba|msc|bsc|meng|mphil|mpd|mkom|skom|ssi|msi|spd|mcs|jr|sr|lc|akt?|apt|dea|ipm|ipu|cpa|cfa|iii?)\b\.?"
    r"|(?:[SM][A-Z]{1,2}|CA|BA|JD|RN)\b\.?)(?:\s*\([^()]*\))?"
)
_ROLE = re.compile(r"(?i)\s*\((?:p|primary|secondary|koord\w*|coord\w*|pj\w*|ketua|anggota|lead|ta|\d+\s*%)\.?\)")
_APART = re.compile(r"[;\n|]|/|\s(?:&|\+|dan|and)\s|(?<!\S)\(?\d[.)]\s")


def is_nobody(text: str) -> bool:
    return len(text) < 80 and bool(_NOBODY.fullmatch(text.strip()))


def has_degree(text: str) -> bool:
    return bool(_TITLE.match(text)) or any(_is_degree(piece) for piece in text[:200].split(",")[1:])


def is_inverted(text: str) -> bool:
    """Whether it can only be one person, as in "Okafor, Ada"."""
    pieces = [piece.split() for piece in _ROLE.sub("", text[:200]).split(",") if not _is_degree(piece)]
    return len(pieces) == 2 and len(pieces[0]) == 1 and not has_degree(text)


@lru_cache(20_000)
def people_in(text: str, inverted: bool = False) -> tuple[str, ...]:
    """Each name as written. A comma parts people, unless a degree follows it or names are `inverted`."""
    found: list[str] = []
    for part in () if is_nobody(text) else _APART.split(_ROLE.sub("", text[:1000])):
        own: list[list[str]] = []
        for piece in [] if is_nobody(part) else filter(str.strip, part.split(",")):
            is_half = len(own[-1:]) == 1 and len(own[-1]) == 1 and not has_degree(own[-1][0]) and not has_degree(piece)
            is_short = is_half and 1 in (len(own[-1][0].split()), len(piece.split()))
            if own and (_is_degree(piece) or is_short or (is_half and inverted)):
                own[-1].append(piece)
            else:
                own.append([piece])
        found += [" ".join(",".join(pieces).split()) for pieces in own]
    return tuple(dict.fromkeys(name for name in found if not is_nobody(name)))


@lru_cache(20_000)
def name_key(name: str) -> str:
    """The same for "Dr. Ada Okafor, M.T.", "ADA OKAFOR" and "Okafor, Ada"."""
    first, *others = name[:200].strip().split(",")
    titled = _TITLE.match(first)
    words = (first[titled.end() :] if titled and first[titled.end() :] else first).split()
    while len(words) > 1 and "." in words[-1][:-1] and _is_degree(words[-1]):
        words.pop()
    return slug(" ".join([*(piece for piece in others if not _is_degree(piece)), *words]))


def slug(text: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return "-".join(re.findall(r"[^\W_]+|[+#]+", re.sub("['’]", "", bare)))


def _is_degree(piece: str) -> bool:
    piece = piece.strip()
    is_name = bool(re.fullmatch(r"[A-Z]\. [A-Z][a-z]{3,}", piece))  # M. Yusuf
    return len(piece) < 40 and not is_name and bool(piece) and not _DEGREE.sub("", piece).strip(" .")
