name: Desktop packages

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm run setup
      - name: Pack the app with the pinned Electron, start it and run the demo
        run: npm run test:install -- desktop-package
      - name: Build the installers
        run: npm run dist
      - uses: actions/upload-artifact@v4
        with:
          name: tarn-${{ matrix.os }}
          path: dist/tarn-*
          if-no-files-found: error
