"""The coordinator's pages."""

from service.web.coordinator import advice, catalogue, overview, people, results, staffing

ROUTES = [route for part in (overview, catalogue, people, results, staffing, advice) for route in part.ROUTES]
