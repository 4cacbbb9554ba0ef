# The README's two commands and the linter. The server and runtime suites run in .ci/run, on Debian.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20 # The oldest line that the package supports
      # Where CI is set, the tests of the Python example fail without xxhash, and are not skipped.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install xxhash
      # npm start also installs the packages that the next two steps need.
      - run: npm start
      - run: npm test
      - run: npm run lint
