"""The kinds of class that a course is made of: LEC, LAB, Teori, Praktikum."""

LECTURE, LAB = "lecture", "lab"

_KINDS = {
    LECTURE: "lec, lect, lectures, teori, theory, kuliah, perkuliahan",
    LAB: "labs, laboratory, laboratorium, praktikum, praktik, praktek, prak, practical, practicum, pra, prac",
    "discussion": "dis, disc, diskusi",
    "recitation": "rec, responsi",
    "tutorial": "tut, tutorials",
    "seminar": "sem",
    "workshop": "wks, wrk, lokakarya",
    "studio": "stu, std",
    "exercise": "exercises, latihan",
}
_KIND_OF = {word: kind for kind, words in _KINDS.items() for word in (kind, *words.split(", "))}


def component_in(cell: str) -> str:
    """The same for each spelling of one kind, and blank for any other text."""
    return _KIND_OF.get(cell.casefold().strip(" ."), "")
