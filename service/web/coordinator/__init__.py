"""The coordinator's pages."""

from service.web.coordinator import (
    advice,
    campus,
    catalogue,
    changes,
    draw,
    files,
    live,
    mail,
    next_term,
    overview,
    people,
    pins,
    results,
    review,
    search,
    staffing,
    write,
)

_PARTS = (
    overview,
    catalogue,
    people,
    results,
    staffing,
    advice,
    files,
    search,
    pins,
    changes,
    review,
    live,
    mail,
    write,
    next_term,
    campus,
    draw,
)
ROUTES = [route for part in _PARTS for route in part.ROUTES]
