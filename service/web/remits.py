"""Which addresses a university's coordinator or token may use. All others are the programme's alone."""

import re

_OPEN = re.compile(
    r"""/coordinator/?
    | /coordinator/(students|lecturers|add|unanswered|selection|suggest|write|approvals|exports)(/.*)?
    | /coordinator/(courses|classes|class|pins|rosters|unserved|print|report|search|files)(/.*)?
    | /coordinator/history/changes(/.*)?
    | /coordinator/staffing/lecturers/.+
    | /api/v1/(timeslots|courses|lecturers|students|classes|chats|exports)/.+
    | /api/v1/release
    | /(coordinator|api/v1)/release/(classes|roster|unserved)\.csv""",
    re.VERBOSE | re.DOTALL,
)


def is_open_to_universities(path: str) -> bool:
    return bool(_OPEN.fullmatch(path))
