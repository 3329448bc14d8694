"""Shares the students of one pool among its classes."""

import heapq
from collections import Counter
from collections.abc import Sequence

from matcher.model import Class


def dealt(classes: Sequence[Class], earlier: Sequence[str], has_claim: bool) -> list[str]:
    """Each student's class, given the one that each had, best ticket first. Classes fill evenly.

    Those with a claim keep their class. Without one, they keep it as far as even sizes allow.
    """
    if len(classes) == 1:
        return [classes[0].id] * len(earlier)
    had = Counter(earlier)
    room = Counter({class_.id: had[class_.id] for class_ in classes if has_claim})
    fullest_first = [class_ for class_ in sorted(classes, key=lambda class_: -had[class_.id]) if class_.capacity]
    heap = sorted((room[c.id] / (c.capacity or 1), n, c) for n, c in enumerate(fullest_first))
    for _seat in range(len(earlier) - room.total()):
        _share, n, class_ = heap[0]
        room[class_.id] += 1
        heapq.heapreplace(heap, (room[class_.id] / (class_.capacity or 1), n, class_))
    kept = []
    for key in earlier:
        kept.append(key if room[key] > 0 else "")
        room[kept[-1]] -= 1
    # Dealt round the classes, so that none is made of the best tickets alone.
    spare = iter(sorted((n / count, key) for key, count in room.items() for n in range(count)))
    return [key or next(spare)[1] for key in kept]
