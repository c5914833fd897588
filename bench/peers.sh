#!/usr/bin/env bash
# Fetches anthem-cx or anthem, builds aspeq, and runs peers.py with the same arguments.
set -euo pipefail
here=$PWD
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"
build

peers=$ASPEQ_CACHE/peers
case ${1:-} in
falsify)
    [ -x "$peers/bin/anthem-cx" ] || { python3 -m venv "$peers" && "$peers/bin/pip" install --quiet anthem-cx==0.1.0; }
    ;;
prove)
    [ -x "$peers/bin/anthem" ] || cargo install --locked --root "$peers" anthem@2.0.0
    ;;
esac
root=$PWD
cd "$here"
PATH=$peers/bin:$PATH exec python3 "$root/bench/peers.py" --aspeq "$release/aspeq" "$@"
