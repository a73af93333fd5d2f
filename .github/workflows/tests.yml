name: Tests
on: [push, pull_request]
jobs:
  linux:
    runs-on: ubuntu-latest
    env:
      SURGEBOARD_BROWSER: google-chrome
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      - run: .ci/run
  laptops:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.system }}
    env:
      SURGEBOARD_BROWSER: ${{ matrix.system == 'windows-latest' && 'C:\Program Files\Google\Chrome\Application\chrome.exe' || '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome' }}
    defaults:
      run: {working-directory: oefening-é}
    steps:
      - uses: actions/checkout@v4
        with: {path: oefening-é}
      - uses: actions/setup-python@v5
        with: {python-version: "3.13"}
      - run: python run.py compare crash
      - run: python run.py test
