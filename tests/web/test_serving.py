import gzip
import hashlib
import io
import re

import pytest
from django.conf import settings
from django.core.management import call_command
from django.test import override_settings

from portal.web import assets

FORM = {"title": "Spring", "crop": "apples"}


def test_every_script_and_stylesheet_is_local_and_carries_its_hash(client):
    tags = re.findall(r"<(?:script|link rel=\"stylesheet\")[^>]*>", client.get("/").text)
    assert len(tags) == 3
    for tag in tags:
        assert re.search(r'="/static/[^"]+" integrity="sha256-[\w+/]{43}="', tag)


def test_asset_is_compressed_on_request_and_immutable_only_under_its_hash(client):
    url = assets.find("site.css").url
    plain, packed = client.get(url), client.get(url, headers={"Accept-Encoding": "gzip, br"})
    assert gzip.decompress(packed.content) == plain.content
    assert "immutable" in plain["Cache-Control"]
    assert not plain.cookies
    assert client.get("/static/site.css?v=stale")["Cache-Control"] == "no-cache"


@pytest.mark.parametrize("name", ["absent.js", "..", "..%2Fassets.py", "%00.js", "messages.xx.js"])
def test_only_bundles_are_served(client, name):
    assert client.get(f"/static/{name}").status_code == 404


def test_published_hashes_are_those_of_the_served_files_and_of_the_command(client):
    published = client.get("/static/SHA256SUMS").text
    printed = io.StringIO()
    call_command("hashes", stdout=printed)
    assert printed.getvalue() == published
    assert " site.js\n" in published
    for digest, name in map(str.split, published.splitlines()):
        assert hashlib.sha256(client.get(f"/static/{name}").content).hexdigest() == digest


@pytest.mark.parametrize("status", [400, 403, 404, 500])
def test_error_page_is_plain_protected_and_gives_no_detail(client, status):
    response = client.get("/absent/" if status == 404 else f"/fail/{status}/")
    assert response.status_code == status
    assert "Go to the front page" in response.text
    assert "private" not in response.text
    assert "default-src 'none'" in response["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in response["Content-Security-Policy"]
    assert response["Referrer-Policy"] == "no-referrer"


def test_unknown_host_gets_the_plain_error_page(client):
    response = client.get("/", headers={"Host": "elsewhere.example"})
    assert (response.status_code, "could not be read" in response.text) == (400, True)


@pytest.mark.parametrize(
    ("scheme", "origin", "fetch_site", "status"),
    [
        ("https", "null", "same-origin", 302),
        ("https", "null", "same-site", 403),
        ("https", "null", "cross-site", 403),
        ("https", "null", None, 403),
        ("https", "https://elsewhere.example", "same-origin", 403),
        ("http", "null", None, 302),
        ("http", "null", "cross-site", 403),
    ],
)
def test_null_origin_passes_only_from_our_own_pages(client, scheme, origin, fetch_site, status):
    url = f"{scheme}://testserver"
    headers = {"Origin": origin} | ({"Sec-Fetch-Site": fetch_site} if fetch_site else {})
    with override_settings(PUBLIC_URL=url, CSRF_TRUSTED_ORIGINS=[url]):
        token = client.get("/").cookies[settings.CSRF_COOKIE_NAME].value
        form = FORM | {"csrfmiddlewaretoken": token}
        response = client.post("/", form, secure=scheme == "https", headers=headers)
    assert response.status_code == status


def test_own_form_still_needs_its_token(client):
    client.get("/")
    response = client.post("/", FORM, headers={"Origin": "null", "Sec-Fetch-Site": "same-origin"})
    assert (response.status_code, "The form was not accepted" in response.text) == (403, True)
