# NOT YET RUN: this workflow was written without access to GitHub's runners, a Mac or a real Windows.
# Expect its first run to need changes, and remove this notice once it passes.
#
# Builds and tests cproto natively on all three systems.
name: platforms
on: [push, pull_request]
permissions:
  contents: read

jobs:
  linux:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - run: tests/run

  macos:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v4
      - run: brew install cmocka
      - run: tests/run

  # The case driver needs POSIX, so Windows runs the tests that are written for it.
  windows:
    runs-on: windows-2025
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - run: git config --global core.autocrlf false
        shell: pwsh
      - uses: actions/checkout@v4
      - uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          path-type: inherit
          pacboy: gcc:p cmake:p ninja:p
      - run: cmake -G Ninja -S . -B build && cmake --build build
      - run: ctest --test-dir build --output-on-failure
