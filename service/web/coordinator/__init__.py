"""The coordinator's pages."""

from service.web.coordinator import catalogue, overview, people, results

ROUTES = [*overview.ROUTES, *catalogue.ROUTES, *people.ROUTES, *results.ROUTES]
