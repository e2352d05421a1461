name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: packages-linux
          path: artifacts/packages

  other:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - if: runner.os == 'macOS'
        run: brew install fish tmux
      - run: dotnet tool restore
      - run: dotnet pwsh build.ps1 pack
      - run: artifacts/bin/snab --snabfile examples/boa foo | grep 'Hello, Max'
      - run: dotnet pwsh build.ps1 test
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.os }}
          path: artifacts/packages
