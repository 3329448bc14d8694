"""The order in which a course's quotas count, from the order of their rows."""

from collections.abc import Mapping
from dataclasses import replace

from matcher.model import Programme, Quota

Quotas = Mapping[tuple[str, str], Quota]


def in_order(stored: Programme, read: Quotas) -> Quotas:
    """Those read, and any stored ones that move. A stored quota that the files lack keeps its place among the rest."""
    before, found = stored.quotas_by_course() if read else {}, dict(read)
    for course, own in Programme(quotas=read).quotas_by_course().items():
        places = dict.fromkeys((course, quota.group) for quota in (*before.get(course, ()), *own))
        rows = iter(own)
        for order, key in enumerate(places):
            quota = replace(next(rows) if key in read else stored.quotas[key], order=order)
            if key in read or quota != stored.quotas[key]:
                found[course, quota.group] = quota
    return found
