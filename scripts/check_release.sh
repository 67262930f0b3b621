#!/usr/bin/env bash
# A wheel, and an install from git, must each work in a clean environment outside the checkout.
set -euo pipefail

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

check() {
    local name=$1 source=$2
    "$checkout/.venv/bin/python" -m venv --without-pip "$scratch/$name"
    "$checkout/.venv/bin/pip" --python "$scratch/$name" install --quiet --no-compile "$source"
    (cd "$scratch" && "$name/bin/python" -I "$checkout/tests/release/installed.py")
}

check git "git+file://$checkout" &
from_git=$!
.venv/bin/python -m pip wheel --quiet --no-deps --wheel-dir "$scratch" .
check wheel "$scratch"/*.whl
wait $from_git

# The two were built in different folders, so equal hashes show that the build is reproducible.
cd "$scratch"
wheel/bin/ace hashes >wheel.sums
git/bin/ace hashes >git.sums
diff wheel.sums git.sums
echo "The wheel and the install from git both work, and have the same bundles."
