name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run format:check
      - run: npm run typecheck
      - run: npm test
        env:
          LORELOOM_TEST_ALL: '1'
          LORELOOM_CHROMIUM: google-chrome
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: screenshots
          path: test-results

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        vscode: [stable]
        include:
          - os: ubuntu-latest
            vscode: 1.101.0
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    env:
      LORELOOM_VSCODE_VERSION: ${{ matrix.vscode }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run format:check
      - run: npm run typecheck
      - run: xvfb-run -a npm run test:electron
        if: runner.os == 'Linux'
      - run: npm run test:electron
        if: runner.os != 'Linux'
