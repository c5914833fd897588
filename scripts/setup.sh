# shellcheck shell=bash
# Sourced by the other scripts. Goes to the project's root, and puts CMake and Z3 on PATH.
# They come from PyPI into a virtual environment under $ASPEQ_CACHE, which needs no root.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
ASPEQ_CACHE=${ASPEQ_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/aspeq}
tools=$ASPEQ_CACHE/tools
release=${CARGO_TARGET_DIR:-$PWD/target}/release
PATH=$tools/bin:$PATH:$HOME/.cargo/bin

say() { printf '\n== %s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null; }
fail() {
    echo "error: $*" >&2
    exit 2
}

# Installs Debian packages, for the few things that PyPI does not have.
system_packages() {
    local as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    if ! have apt-get || ! have "${as_root[0]:-apt-get}"; then
        fail "please install your system's packages for: $*"
    fi
    say "Installing $* with apt-get"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# Installs those of the PyPI requirements that an earlier call has not, so that later runs work offline.
python_packages() {
    local requirement
    for requirement; do
        grep -qsxF "$requirement" "$tools/installed" && continue
        say "Fetching $requirement into $tools"
        "$tools/bin/python" -m pip install --quiet --disable-pip-version-check "$requirement"
        echo "$requirement" >>"$tools/installed"
    done
}

# Installs the tools that lint, bundle and test the web page. Building aspeq needs none of them.
page_packages() {
    have npm || system_packages nodejs npm
    [ src/web/page/node_modules/.package-lock.json -nt src/web/page/package-lock.json ] ||
        npm --prefix src/web/page ci --ignore-scripts --no-audit --no-fund
}

build() {
    [ -x "$release/aspeq" ] ||
        say "The first build is long: clingo and Vampire take about 25 minutes to compile on two cores."
    cargo build --release --locked
    # aspeq looks beside itself, so it finds this Z3 from any shell.
    ln -sf "$tools/bin/z3" "$release/z3"
}

have cargo || fail "aspeq needs Rust: see https://rustup.rs"
{ have c++ && have make; } || system_packages g++ make
if ! "$tools/bin/python" -c 'import pip' 2>/dev/null; then
    python3 -c 'import ensurepip' 2>/dev/null || system_packages python3 python3-venv
    python3 -m venv --clear "$tools"
fi
# CMake 4 refuses the clingo that aspeq builds.
python_packages 'cmake>=3.18,<4' 'z3-solver>=4.13'
