"""The published vectors of RFC 9380, RFC 6962 and RFC 9180."""

import json
from base64 import b64decode

import pytest
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from ace.envelopes import SUITE
from ace.errors import Refusal
from ace.group import ARKWORKS
from ace.merkle import verify_consistency, verify_inclusion
from ace.reference import PyEcc


def load(shared, name):
    return json.loads((shared / "vectors" / f"{name}.json").read_text())


@pytest.mark.parametrize("engine", [ARKWORKS, PyEcc()], ids=["arkworks", "py_ecc"])
def test_hash_to_curve_follows_rfc_9380(shared, engine):
    suite = load(shared, "rfc9380-BLS12381G1_XMD_SHA-256_SSWU_RO")
    p = int(suite["field"]["p"], 16)
    assert len(suite["vectors"]) == 5
    for vector in suite["vectors"]:
        x, y = (int(vector["P"][name], 16) for name in "xy")
        compressed = (1 << 383 | (2 * y > p) << 381 | x).to_bytes(48)
        found = engine.hash_to_curve(vector["msg"].encode(), suite["dst"].encode())
        assert engine.compress(found) == compressed


def check_inclusion(case, path):
    leaf, root = b64decode(case["leafHash"]), b64decode(case["root"])
    verify_inclusion(leaf, case["leafIdx"], case["treeSize"], path, root)


def check_consistency(case, path):
    old, new = b64decode(case["root1"]), b64decode(case["root2"])
    verify_consistency(case["size1"], old, case["size2"], new, path)


@pytest.mark.parametrize(
    ("rule", "check"), [("inclusion", check_inclusion), ("consistency", check_consistency)]
)
def test_merkle_proofs_follow_rfc_6962(shared, rule, check):
    cases, failed = load(shared, f"rfc6962-{rule}"), {}
    for case in cases:
        try:
            check(case, [b64decode(step) for step in case["proof"] or ()])
        except Refusal as refusal:
            failed[case["file"]] = refusal.rule
    assert len(cases) == 98
    assert failed == {case["file"]: rule for case in cases if case["wantErr"]}


def test_envelopes_use_the_key_schedule_of_rfc_9180(shared):
    """The vector has associated data and envelopes have none, so its key encrypts it again."""
    [vector] = load(shared, "rfc9180-x25519-sha256-aes128gcm-base")
    [first] = [each for each in vector["encryptions"] if each["seq"] == 0]
    key, nonce, enc, info, secret = (
        bytes.fromhex(vector[name]) for name in ("key", "base_nonce", "enc", "info", "skRm")
    )
    plain, aad, cipher = (bytes.fromhex(first[name]) for name in ("pt", "aad", "ct"))
    assert AESGCM(key).encrypt(nonce, plain, aad) == cipher
    envelope = enc + AESGCM(key).encrypt(nonce, plain, None)
    assert SUITE.decrypt(envelope, X25519PrivateKey.from_private_bytes(secret), info=info) == plain
