"""A certificate for the tests' own servers."""

import subprocess

REQUEST = (
    "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
    " -subj /CN=ace -addext subjectAltName=IP:127.0.0.1"
)


def self_signed(folder):
    """The files of the certificate and of its key."""
    certificate, key = folder / "certificate", folder / "key"
    command = [*REQUEST.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    return certificate, key
