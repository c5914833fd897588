# Builds the wheels, tries each on a clean runner, and keeps them as artifacts. Nothing is published.
name: Wheels

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64 }
          - { runner: ubuntu-24.04-arm, target: aarch64 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - name: Collect the licences
        run: python3 scripts/notices.py >NOTICE.txt
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: 2_28
          container: quay.io/pypa/manylinux_2_28_${{ matrix.target }}
          # CMake 4 refuses the clingo that aspeq builds.
          before-script-linux: pipx install --force 'cmake<4'
          args: --release --out wheels
      - name: Try the wheel
        run: |
          python3 -m venv "$RUNNER_TEMP/clean"
          "$RUNNER_TEMP/clean/bin/pip" install --only-binary :all: wheels/*.whl
          python3 scripts/check-binary.py "$RUNNER_TEMP/clean/bin/aspeq" fixtures/paper --with-z3
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.target }}
          path: wheels/*.whl
