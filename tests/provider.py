"""A university's provider on loopback, for OpenID Connect and CAS. It checks what a real one checks, and can lie."""

import base64
import hashlib
import json
import secrets
import time
from html import escape
from urllib.parse import quote_plus

from aiohttp import web
from aiohttp.test_utils import TestServer
from joserfc import jwt
from joserfc.jwk import RSAKey
from yarl import URL

_PAGE = """<!doctype html><html lang="en"><title>Campus sign-in</title>
<form method="post"><label>User name <input name="user"></label><button>Log in</button></form>"""


class Provider:
    """`people` has each user's claims, which go over the provider's own: so {"aud": "other"} forges an audience.

    `sign` makes the token from the claims. `answers` replaces the answer at a path. `asked` lists the paths asked for.
    """

    client, secret = "sekelas", "a secret: with/odd+signs"
    first_key = None

    def __init__(self):
        Provider.first_key = Provider.first_key or RSAKey.generate_key(2048, auto_kid=True)
        self.key, self.people, self.userinfo, self.answers, self.asked = Provider.first_key, {}, {}, {}, []
        self.sign = lambda claims: jwt.encode({"alg": "RS256", "kid": self.key.kid}, claims, self.key)
        self._grants, app = {}, web.Application(middlewares=[self._replaced])
        app.router.add_get("/.well-known/openid-configuration", self._configuration)
        app.router.add_get("/keys", self._keys)
        app.router.add_post("/token", self._token)
        app.router.add_get("/userinfo", self._userinfo)
        app.router.add_route("*", "/{page:authorize|login}", self._log_in)
        app.router.add_get("/{version:(p3/)?}serviceValidate", self._validate)
        self._server = TestServer(app, host="127.0.0.1")

    async def start(self):
        await self._server.start_server()
        self.issuer = f"http://127.0.0.1:{self._server.port}"
        return self

    async def stop(self):
        await self._server.close()

    def settings(self, kind="openid", **more):
        """The fields of the coordinator's form."""
        return {"kind": kind, "issuer": self.issuer, "client": self.client, "secret": self.secret, **more}

    async def set_up(self, page, address, university, kind="OpenID Connect", **more):
        """In the browser, as the programme's coordinator."""
        await page.goto(f"{address}/coordinator/sign-on/{university}")
        await page.get_by_role("link", name=kind).click()
        await page.wait_for_selector("#issuer")
        for name, value in self.settings(**more).items():
            if name != "kind" and await page.locator(f"input#{name}").count():
                await page.fill(f"input#{name}", value)
        await page.get_by_role("button", name="Save the settings").click()
        await page.get_by_text("Your changes are saved.").wait_for()

    async def sign_on(self, page, address, university, user):
        """In the browser, from the sign-in page until it is back."""
        await page.goto(f"{address}/sign-in")
        await page.get_by_role("link", name=university, exact=True).click()
        await page.get_by_label("User name").fill(user)
        await page.get_by_role("button", name="Log in").click()
        await page.wait_for_url(f"{address}/**")

    @web.middleware
    async def _replaced(self, request, handler):
        self.asked.append(request.path)
        if request.path in self.answers:
            answer = self.answers[request.path]
            return web.Response(**answer) if "status" in answer else web.json_response(answer)
        return await handler(request)

    def configuration(self):
        paths = {"authorization": "authorize", "token": "token", "userinfo": "userinfo"}
        endpoints = {f"{name}_endpoint": f"{self.issuer}/{path}" for name, path in paths.items()}
        return {"issuer": self.issuer, "jwks_uri": f"{self.issuer}/keys", **endpoints}

    async def _configuration(self, request):
        return web.json_response(self.configuration())

    async def _keys(self, request):
        return web.json_response({"keys": [{"kty": "RSA"}, self.key.as_dict(private=False)]})

    async def _log_in(self, request):
        if request.method == "GET":
            return web.Response(text=_PAGE, content_type="text/html")
        query, user, code = request.query, (await request.post())["user"], secrets.token_hex(8)
        self._grants[code] = user, query
        if "service" in query:
            raise web.HTTPSeeOther(URL(query["service"]).update_query(ticket=code))
        assert (query["client_id"], query["response_type"]) == (self.client, "code") and "openid" in query["scope"]
        answer = {"code": code} if user in self.people else {"error": "access_denied"}
        raise web.HTTPSeeOther(URL(query["redirect_uri"]).update_query(state=query["state"], **answer))

    async def _token(self, request):
        form = await request.post()
        user, query = self._grants.pop(form["code"], (None, None))
        basic = base64.b64decode(request.headers.get("Authorization", "").removeprefix("Basic ")).decode()
        is_client = basic == f"{self.client}:{quote_plus(self.secret)}" or form.get("client_secret") == self.secret
        challenge = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).decode()
        if not (is_client and user and len(form["code_verifier"]) >= 43):
            return web.json_response({"error": "invalid_grant"}, status=400)
        if (challenge.rstrip("="), form["redirect_uri"]) != (query["code_challenge"], query["redirect_uri"]):
            return web.json_response({"error": "invalid_grant"}, status=400)
        now = int(time.time())
        claims = {"iss": self.issuer, "aud": self.client, "sub": user, "nonce": query["nonce"], "iat": now}
        token = self.sign(claims | {"exp": now + 300} | self.people[user])
        return web.json_response({"id_token": token, "access_token": user, "token_type": "Bearer"})

    async def _userinfo(self, request):
        user = request.headers["Authorization"].removeprefix("Bearer ")
        return web.Response(text=json.dumps({"sub": user} | self.userinfo.get(user, {})))

    async def _validate(self, request):
        user, query = self._grants.pop(request.query["ticket"], (None, None))
        if user in self.people and query["service"] == request.query["service"]:
            given = self.people[user] if request.match_info["version"] else {}
            facts = "".join(f"<cas:{name}>{escape(value)}</cas:{name}>" for name, value in given.items())
            inner = f"<cas:user>{escape(user)}</cas:user><cas:attributes>{facts}</cas:attributes>"
            verdict = f"<cas:authenticationSuccess>{inner}</cas:authenticationSuccess>"
        else:
            verdict = '<cas:authenticationFailure code="INVALID_TICKET">Not known</cas:authenticationFailure>'
        return web.Response(text=cas_answer(verdict))


def cas_answer(verdict):
    return f'<cas:serviceResponse xmlns:cas="http://www.yale.edu/tp/cas">{verdict}</cas:serviceResponse>'
