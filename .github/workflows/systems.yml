# This workflow was checked with actionlint, but it has never been run. See docs/platforms.md.
name: Three systems

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  first-run:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
        # A path with spaces and non-ASCII letters, as a student's may have.
        working-directory: Zoë 李 class
    steps:
      - uses: actions/checkout@v6
        with:
          path: Zoë 李 class
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Install what the window tests need
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          python -c 'from tools import desktop; print(*desktop.missing_packages())' | xargs sudo apt-get install --yes
      - name: Set up, and check the machine
        run: python run_demo.py --doctor --headless
      - name: Play, and mark a folder
        run: |
          python run_demo.py --headless --seconds 2 --trace "$RUNNER_TEMP/trace.csv"
          python run_demo.py --check exercises --marks "$RUNNER_TEMP/marks.csv"
      - name: Every test and static check
        if: runner.os == 'Linux'
        run: bash .ci/run
      - name: Tests that need no OpenGL, which these runners may lack
        if: runner.os != 'Linux'
        run: python run_tests.py tests/maths tests/gltf tests/setup/test_bootstrap.py

  wheels:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m tools.wheels
