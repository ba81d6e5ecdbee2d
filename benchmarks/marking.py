"""Times the marking of a class of 300. Run it with `python -m benchmarks.marking [--busy]`.

With --busy, the class is marked again beside two endless loops for each core, and the results are compared.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import time
import zipfile
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
OUTPUTS = {"--grades": "grades.csv", "--marks": "marks.csv", "--feedback": "feedback.zip"}


def hand_ins() -> list[tuple[str, str]]:
    """Return the name and the text of each student's file. One in twenty hangs."""
    plain = (ROOT / "tests/student/solution_plain.py").read_text(encoding="utf-8")
    with_numpy = (ROOT / "tests/student/solution_numpy.py").read_text(encoding="utf-8")
    notebook = json.dumps({"cells": [{"cell_type": "code", "source": "%matplotlib inline\n" + with_numpy}]})
    kinds = [
        (70, "mine.py", plain),
        (70, "mine.py", with_numpy),
        (30, "mine.ipynb", notebook),
        (50, "mine.py", plain.replace("if dot < 0:", "if False:")),
        (40, "mine.py", plain.replace("aw * by - ax * bz", "aw * by + ax * bz").replace("angle / 2", "angle")),
        (15, "mine.py", plain + "t = input()"),
        (10, "mine.py", plain.replace("if dot < 0:", "if dot < 0")),
        (8, "mine.py", plain.replace("if dot < 0:", "while dot < 0: pass\n    if dot < 0:")),
        (4, "mine.py", plain + "while True: pass"),
        (3, "mine.py", plain + "import time\ndef rotate(q, v): time.sleep(1000)"),
    ]
    return [(name, text) for count, name, text in kinds for _ in range(count)]


def mark(folder: Path, label: str) -> list[bytes]:
    """Mark the class in `folder`, print the time taken, and return the contents of the outputs."""
    command = [sys.executable, str(ROOT / "run_demo.py"), "--check", "class.zip"]
    for option, name in OUTPUTS.items():
        command += [option, name]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)
    print(f"{label}: {time.perf_counter() - start:.1f} s. {done.stdout.splitlines()[0]}", flush=True)
    return [(folder / name).read_bytes() for name in OUTPUTS.values()]


def main() -> None:
    """Build the class's zip, and mark it."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--busy", action="store_true")
    options = parser.parse_args()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        with zipfile.ZipFile(folder / "class.zip", "w") as archive:
            for number, (name, text) in enumerate(hand_ins(), start=1):
                archive.writestr(f"Student {number}_{number}_assignsubmission_file/{name}", text)
        alone = mark(folder, "Alone")
        if options.busy:
            for _ in range(2 * (os.cpu_count() or 1)):
                loop = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
                stack.callback(loop.kill)
            print("The outputs are identical." if mark(folder, "Busy") == alone else "THE OUTPUTS DIFFER.")


if __name__ == "__main__":
    main()
