name: CI

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/aspeq/target
            ~/.cargo/registry
          key: aspeq-${{ runner.arch }}-${{ hashFiles('Cargo.lock') }}
          restore-keys: aspeq-${{ runner.arch }}-
      - run: bash .ci/run
