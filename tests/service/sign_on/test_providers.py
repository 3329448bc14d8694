"""What is believed of a provider, and how one is set up."""

import time

import pytest
from joserfc import jwt
from joserfc.jwk import ECKey, OctKey
from yarl import URL

from service.programme.problems import Invalid
from service.sign_on import fetching
from service.store import sign_on
from service.web import sign_on as pages
from tests.provider import cas_answer

PAGE, DISCOVERY = "/coordinator/sign-on/North", "/.well-known/openid-configuration"
S1 = {"nim": "s1", "name": "One", "email": "s1@example.edu"}


async def refused(campus, words, claims=S1, status=403):
    browser, page = await campus.sign_on("one", claims, status)
    assert words in page
    await browser.get("/me", status=403)


async def test_token_must_be_for_us_now_and_name_someone(campus):
    for forged, words in [
        ({"aud": ["sekelas", "other"]}, "another application"),
        ({"azp": "other"}, "another application"),
        ({"nonce": None}, "another attempt"),
        ({"exp": None}, "has expired"),
        ({"nbf": time.time() + 600}, "clock is wrong"),
        ({"sub": ""}, "who you are"),
    ]:
        await refused(campus, words, S1 | forged)
    near_miss = {"aud": ["sekelas", "other"], "azp": "sekelas", "iat": time.time() + 20}
    assert "Name of s1" in (await campus.sign_on("one", S1 | near_miss))[1]


async def test_only_the_providers_own_asymmetric_key_signs(campus):
    provider, honest = campus.provider, campus.provider.sign
    public = OctKey.import_key(provider.key.as_dict(private=False)["n"])
    for sign in (
        lambda claims: jwt.encode({"alg": "ES256", "kid": provider.key.kid}, claims, ECKey.generate_key()),
        lambda claims: jwt.encode({"alg": "HS256", "kid": provider.key.kid}, claims, public),
        lambda claims: f"eyJhbGciOiJub25lIn0.{honest(claims).split('.')[1]}.",  # {"alg":"none"}
        lambda claims: honest(claims | {"nim": "s2"}).rpartition(".")[0] + "." + honest(claims).rpartition(".")[2],
        lambda claims: "W10.W10.W10",
        lambda claims: "é",
    ):
        provider.sign = sign
        await refused(campus, "signature")


async def test_keys_are_fetched_once_and_again_when_they_change(campus):
    provider = campus.provider
    for _ in range(2):
        await campus.sign_on("one", S1)
    assert provider.asked.count("/keys") == 1
    provider.key = key = ECKey.generate_key(auto_kid=True)
    provider.sign = lambda claims: jwt.encode({"alg": "ES256", "kid": key.kid}, claims, key)
    assert "Name of s1" in (await campus.sign_on("one"))[1] and provider.asked.count("/keys") == 2


async def test_state_works_once_briefly_and_only_in_its_browser_and_university(campus, enter, providers, monkeypatch):
    campus.set_up(university="South", provider=await providers())
    campus.provider.people["one"], browser, other = S1, await enter(), await enter()
    back = await campus.way_back(browser, "one")
    await other.get("/sign-in")
    await other.get(back, status=403)
    await browser.get(back.replace("/N/", "/S/"), status=403)
    await browser.get("/sign-on/N/back?code=1&state=%C2%B2.1.1", status=403)
    with monkeypatch.context() as later:
        later.setattr(pages, "STATE_LIFE", 0)
        await browser.get(back, status=403)
    assert (await browser.session.head(back)).status == 405
    assert "/token" not in campus.provider.asked
    assert "Name of s1" in await browser.get(back)
    assert "used already" in await browser.get(back, status=403)


async def test_anothers_code_is_no_use_with_ones_own_state(campus, enter):
    campus.provider.people["one"], thief = S1, await enter()
    code = URL(await campus.way_back(await enter(), "one")).query["code"]
    await thief.get(str(URL(await campus.way_back(thief, "thief")).without_query_params("error") % {"code": code}), 502)
    await thief.get("/me", status=403)


async def test_leaving_for_the_provider_changes_nothing(campus, enter, db):
    before = list(db.conn.iterdump())
    await campus.way_back(await enter(), "one")
    assert list(db.conn.iterdump()) == before


async def test_refusal_or_another_issuer_in_the_query_signs_nobody_on(campus, enter):
    assert "did not sign you in" in (await campus.sign_on("unknown", status=403))[1]
    campus.provider.people["one"], browser = S1, await enter()
    assert "another issuer" in await browser.get(await campus.way_back(browser, "one") + "&iss=other", status=403)


async def test_userinfo_fills_in_claims_for_the_same_subject_only(campus):
    provider = campus.provider
    provider.answers[DISCOVERY] = provider.configuration() | {
        "token_endpoint_auth_methods_supported": ["client_secret_post"]
    }
    provider.userinfo["one"] = S1 | {"sub": "two"}
    await refused(campus, "who you are", {})
    provider.userinfo["one"] = {"email": "other@example.edu", "email_verified": True}
    assert "No entry is linked" in (await campus.sign_on("one", {"email": "s1@example.edu"}))[1]
    provider.userinfo["one"] = S1
    assert "Name of s1" in (await campus.sign_on("one", {}))[1]


async def test_cas_signs_on_by_attribute_or_user_name(campus):
    campus.set_up("cas3", number_claim="NPM", address_claim="mail")
    assert "Name of s1" in (await campus.sign_on("one", {"npm": "s1"}))[1]
    assert "Name of l1" in (await campus.sign_on("lecturer", {"mail": "l1@example.edu"}))[1]
    campus.set_up("cas3")
    assert "No entry is linked" in (await campus.sign_on("two", {"mail": "s2@example.edu"}))[1]
    campus.set_up("cas2", number_claim="user")
    assert "Name of s2" in (await campus.sign_on("s2", {}))[1]


async def test_cas_failures_sign_nobody_on(campus, enter):
    campus.set_up("cas3", number_claim="user")
    assert "did not sign you in" in (await campus.sign_on("unknown", status=403))[1]
    campus.provider.people["s1"], thief = {}, await enter()
    ticket = URL(await campus.way_back(await enter(), "s1")).query["ticket"]
    await thief.get(str(URL(await campus.way_back(thief, "thief")) % {"ticket": ticket}), status=403)
    success = "<cas:authenticationSuccess>{}</cas:authenticationSuccess>".format
    for body, status in [
        (cas_answer(success("")), 403),
        (cas_answer(success("<cas:user>s1</cas:user><cas:user>s2</cas:user>")), 403),
        (cas_answer(success("<cas:user>s1</cas:user><cas:proxies/>")), 403),
        ('<!DOCTYPE a [<!ENTITY who "s1">]>' + cas_answer(success("<cas:user>&who;</cas:user>")), 502),
        ("yes\ns1\n", 502),
    ]:
        campus.provider.answers["/p3/serviceValidate"] = {"status": 200, "text": body}
        await refused(campus, "did not sign you in", status=status)


async def test_coordinator_is_told_what_is_wrong_with_discovery(campus, enter):
    boss, provider, right = await enter("coordinator"), campus.provider, campus.provider.configuration()
    assert "answers as it should" in await boss.get(f"{PAGE}?test=yes")
    for answer, words in [
        (right | {"issuer": f"{provider.issuer}/other"}, "names another issuer"),
        (right | {"token_endpoint": provider.issuer.replace("http", "ftp")}, "no safe address as token_endpoint"),
        (right | {"jwks_uri": provider.issuer + DISCOVERY}, "could not be read"),
        ({"status": 302, "headers": {"Location": "/keys"}}, "status 302"),
        ({"status": 200, "text": "[" * 9999}, "could not be read"),
        ({"status": 200, "text": " " * (fetching.MOST_BYTES + 1)}, "too long"),
    ]:
        provider.answers[DISCOVERY] = answer
        assert words in await boss.get(f"{PAGE}?test=yes")


async def test_provider_that_is_too_slow_is_given_up(campus, enter, monkeypatch):
    monkeypatch.setattr(fetching, "TIMEOUT_SECONDS", 1e-6)
    assert "did not answer" in await (await enter()).get("/sign-on/N", status=502)


async def test_secret_is_kept_but_never_shown_nor_sent_to_a_new_issuer(campus, enter, db, caplog):
    boss, cells = await enter("coordinator"), campus.provider.settings(secret="hush-hush")
    caplog.set_level("DEBUG")
    shown = [await boss.post(PAGE, cells), await boss.post(PAGE, cells | {"client": ""}, status=422)]
    shown.append(await boss.post(PAGE, cells | {"secret": "", "scopes": "student"}))
    assert "/sign-on/N/back" in shown[0] and sign_on.provider_of(db, "North").secret == "hush-hush"
    moved = cells | {"secret": "", "issuer": f"{campus.provider.issuer}/other"}
    assert "Enter the client secret" in await boss.post(PAGE, moved, status=422)
    shown += [await boss.get("/coordinator/history"), (await campus.sign_on("one", S1, status=502))[1], caplog.text]
    assert "hush" not in "".join(shown) + str(db.execute("SELECT * FROM events").fetchall())


def test_settings_that_would_let_strangers_in_are_refused(campus):
    """Nothing is fetched on saving."""
    tenant = "0" * 8 + "-0000" * 3 + "-" + "0" * 12
    for cells, column in [
        ({"issuer": "http://sso.example"}, "issuer"),
        ({"issuer": "http://127.0.0.1@sso.example"}, "issuer"),
        ({"issuer": "https://[bad"}, "issuer"),
        ({"issuer": "https://accounts.google.com"}, "issuer"),
        ({"university": "South"}, "issuer"),
        ({"kind": "entra", "tenant": "common"}, "tenant"),
        ({"kind": "entra", "tenant": tenant, "number_claim": "preferred_username"}, "number_claim"),
        ({"kind": "saml"}, "kind"),
    ]:
        with pytest.raises(Invalid) as error:
            campus.set_up(**cells)
        assert [problem.column for problem in error.value.problems] == [column]


async def test_nothing_shows_once_it_is_turned_off(campus, enter):
    visitor, student = await enter(), await enter("student", "s1")
    assert 'href="/sign-in"' in await visitor.get("/") and "Campus account" in await student.get("/me")
    await (await enter("coordinator")).post(f"{PAGE}/off", page=PAGE)
    pages = [await visitor.get("/"), await visitor.get("/sign-in"), await visitor.get("/request")]
    assert "campus account" not in "".join([*pages, await student.get("/me")]).lower()
    await visitor.get("/sign-on/N", status=404)
