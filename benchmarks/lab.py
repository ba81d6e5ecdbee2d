"""Somewhere to measure: a display, a scratch folder, and a fresh process for each measurement."""

from __future__ import annotations

import io
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from benchmarks.measuring import Record
from tools.desktop import _has_display, virtual_display

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "b3b4f9c"  # the latest


class Lab:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        (folder / "settings.toml").touch()  # in place of the user's own
        self._environment = {**os.environ, "MESA_SHADER_CACHE_DIR": str(folder / "mesa"), "vblank_mode": "0"}
        self._environment |= {f"XDG_{kind}_HOME": str(folder / kind) for kind in ("CACHE", "DATA")}  # not the user's
        self._environment["OPENBLAS_NUM_THREADS"] = "1"  # as game/app/cli.py sets it
        for name in ("SLERPCAM_GL_CHECKS", "PYTHONDONTWRITEBYTECODE"):
            self._environment.pop(name, None)

    def release(self) -> Path:
        """The first release's files, with benchmarks of its own that take the same jobs."""
        if not (root := self.folder / "release").exists():
            done = subprocess.run(["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True)
            if done.returncode:
                raise SystemExit(f"Commit {RELEASE} is needed, from a full clone: {done.stderr.decode()}")
            zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(root)
        return root

    def run(self, module: str, function: str, job: Record, root: Path = ROOT, **variables: str) -> Record:
        """What a function in benchmarks/ makes of the job. `launched` is added: the time when its process began."""
        asked, answered = self.folder / "job.json", self.folder / "result.json"
        asked.write_text(json.dumps({**job, "folder": self.folder}, default=str), encoding="utf-8")
        command = [sys.executable, "-m", "benchmarks.worker", module, function, str(asked), str(answered)]
        launched = time.time()
        done = subprocess.run(command, cwd=root, env=self._environment | variables, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"{module}.{function} ended with status {done.returncode}:\n{done.stderr[-3000:]}")
        return {**json.loads(answered.read_bytes()), "launched": launched, "log": done.stderr}


@contextmanager
def open_lab() -> Iterator[Lab]:
    with ExitStack() as stack:
        if sys.platform == "linux" and not _has_display():
            if not shutil.which("Xvfb"):
                raise SystemExit("There is no display. For a virtual one: sudo apt-get install xvfb openbox")
            stack.enter_context(virtual_display())
            if shutil.which("openbox"):  # without a window manager, nothing can be minimised
                manager = subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                stack.enter_context(manager)
                stack.callback(manager.terminate)
        yield Lab(Path(stack.enter_context(tempfile.TemporaryDirectory())))


def hardware() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else None
    processor = named[1] if named else platform.processor() or platform.machine()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return f"{processor}, {cores} cores, {platform.system()}, Python {platform.python_version()}"
