"""A course as one cell names it: "CS 101-02", "GE110 - Map Reading", "Basis Data (A)"."""

import re
from typing import NamedTuple

_CODE = r"(?:[A-Z][A-Z&]{0,7}[ .-]?\d{3,8}[A-Z]{0,2}|[A-Z]{2,8}\d[A-Z\d]{1,8})(?![a-zA-Z\d])"
_LEADING = re.compile(rf"({_CODE})(?:[-./](\d{{1,3}}[A-Z]?|[A-Z]\d{{0,2}})(?!\w))?[\s:|,–—-]*(.*)", re.DOTALL)
_TRAILING = re.compile(rf"(.*?)\s*(?:[(\[]({_CODE})[)\]]|\s[–—/-]\s*({_CODE})$)(.*)", re.DOTALL)
_LABEL = r"(?:[A-Z](?:[,&][A-Z])+|[A-Z]{1,2}\d{0,2}|\d{1,3}[A-Z]?|[A-Z]{2,3}[ -]\d{1,2}[A-Z]?)"
_NAMED = r"(?i:kelas|kls|class|section|sec|group|grp|kel)\.?\s*"
_SECTION = re.compile(
    rf"(.*?)\s*(?:[(\[](?:{_NAMED})?({_LABEL})[)\]]|[,–—/-]?\s*\b{_NAMED}({_LABEL})|[–—/-]\s*([A-Z]\d?|\d{{2,3}})|\b([A-H]))"
)


class Named(NamedTuple):
    code: str = ""
    name: str = ""
    section: str = ""


def is_code(text: str) -> bool:
    return bool(re.fullmatch(_CODE, text.strip()))


def course_in(text: str, has_section: bool = False) -> Named:
    """With `has_section` the sheet gives that elsewhere, so "Physics A" is a name."""
    code, name, section = "", " ".join(text[:300].split()).replace("( ", "(").replace(" )", ")"), ""
    if found := _LEADING.fullmatch(name):
        code, section, name = found[1], found[2] or "", found[3]
    elif found := _TRAILING.fullmatch(name):
        code, name = found[2] or found[3], f"{found[1]} {found[4]}".strip()
    if not (section or has_section):
        if (found := _SECTION.fullmatch(name)) and (found[1] or code):
            name, section = found[1], next(filter(None, found.groups()[1:]))
        elif code and (found := re.fullmatch(rf"\(({_LABEL})\)\s*(.*)|(\d{{1,3}}|[A-Z]\d?)()", name)):
            name, section = found[2] or "", found[1] or found[3]
    name = name.strip(" -–—:,")
    return Named(code.replace(" ", ""), name[1:-1] if re.fullmatch(r"\([^()]*\)", name) else name, section)
