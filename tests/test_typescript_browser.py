"""The one part of the TypeScript protocol that leans on the browser: WebCrypto's Ed25519."""

import json
import subprocess

from tests.support.typescript import NODE, ROOT
from tests.vectors.generate import FOLDER

BUNDLE = """require("esbuild").buildSync({
    entryPoints: ["tests/ts/ace/operations.ts"], bundle: true, globalName: "ace",
    external: ["crypto"]
})"""


def test_chromium_judges_odd_signatures_as_openssl_does(new_page, portal_url):
    bundle = subprocess.check_output([NODE, "--input-type=commonjs", "-e", BUNDLE], cwd=ROOT)
    page = new_page(allow=["status of 404"])
    page.goto(f"{portal_url}/api/v1/health")
    page.evaluate(f"() => {{ {bundle.decode()}; globalThis.ace = ace }}")
    for case in json.loads((FOLDER / "ed25519.json").read_text())["cases"]:
        outcome = page.evaluate("input => ace.OPERATIONS.ed25519(input)", case["input"])
        assert outcome.get("rule") == case.get("rule"), case["name"]
