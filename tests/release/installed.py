"""Run by scripts/check_release.sh with the Python of a clean install, outside the checkout."""

import hashlib
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import httpx

import ace

ACE = str(Path(sys.executable).with_name("ace"))


def check_pages(portal):
    hashes = httpx.get(f"{portal}/static/SHA256SUMS").text
    booth = httpx.get(f"{portal}/vote/", headers={"Accept-Language": "fr"}).raise_for_status().text
    assert 'lang="fr"' in booth
    assert "Aller au contenu" in booth
    [script] = re.findall(r'src="(/static/[^"]*booth[^"]*)"', booth)
    bundle = httpx.get(portal + script).raise_for_status().content
    assert hashlib.sha256(bundle).hexdigest() in hashes


def main():
    assert Path(ace.__file__).is_relative_to(sys.prefix)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    demo = subprocess.Popen([ACE, "demo", "--port", str(port)], stdout=subprocess.PIPE, text=True)
    try:
        signal.alarm(300)
        link = next(
            found[0] for line in demo.stdout if (found := re.search(r"\S+/vote/#\S+", line))
        )
        check_pages(f"http://127.0.0.1:{port}")
        check = subprocess.run([ACE, "check", link], capture_output=True, text=True)
        assert "No ballot of this voter is counted" in check.stdout, check
        record = Path(__file__).with_name("format-1") / "finished.jsonl"
        subprocess.run([ACE, "verify", record], check=True, stdout=subprocess.DEVNULL)
    finally:
        demo.kill()


if __name__ == "__main__":
    main()
