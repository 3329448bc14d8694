from service.web.routing import Route

ROUTES: list[Route] = []
