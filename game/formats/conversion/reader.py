"""Reads an FBX or OBJ file as a glTF model, converting it first unless it is in the cache.

The conversion runs in a child process, so that a crash or an endless loop in ufbx cannot stop the game.
"""

from __future__ import annotations

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

from game.formats.conversion import store
from game.formats.conversion.job import EXPORT_AGAIN, NO_LIBRARY, REFUSED, USE_BLENDER, Conversion, Job, Lookup
from game.formats.gltf import limits
from game.formats.gltf.finder import FileFinder
from game.formats.gltf.model import Model
from game.formats.gltf.problem import GltfError
from game.formats.gltf.reader import parse_gltf
from game.formats.gltf.stamps import Stamps

# The converter's time limit: a fixed amount, and more for a large file. Valid files need far less.
SECONDS = 60.0
SECONDS_PER_MEBIBYTE = 2.0

# The child imports the game from where this process did, whatever the current folder holds.
_START_WORKER = f"import sys; sys.path.insert(0, sys.argv[1]); from {__package__}.worker import main; main()"
_IMPORT_ROOT = Path(__file__).parents[3]


def read_converted(job: Job, files: Stamps) -> Model:
    """Return the job's model, or raise GltfError. Its textures and material libraries are added to `files`."""
    entry = store.entry_for(job)
    finder = FileFinder(job.path.parent, job.texture_folder, files)
    conversion = store.load(entry)
    if conversion is None or not _is_up_to_date(conversion, finder):
        packed = _run_converter(job)
        conversion = Conversion.unpack(packed)
        if conversion is None:
            raise _crashed(job)
        store.save(entry, packed)
        for lookup in conversion.lookups:
            finder.find(lookup.name)  # which adds the file to `files`
    model = parse_gltf(conversion.glb, finder)
    model.warnings += conversion.warnings
    return model


def _is_up_to_date(conversion: Conversion, finder: FileFinder) -> bool:
    return all(lookup == Lookup.of(lookup.name, finder.find(lookup.name)) for lookup in conversion.lookups)


def _run_converter(job: Job) -> bytes:
    """Return the packed conversion, or raise GltfError."""
    seconds = SECONDS + SECONDS_PER_MEBIBYTE * len(job.data) / limits.MEBIBYTE
    try:
        process = subprocess.run(
            [sys.executable, "-P", "-c", _START_WORKER, _IMPORT_ROOT],
            input=pickle.dumps(job),
            capture_output=True,
            timeout=seconds,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # each of numpy's threads would take memory
        )
    except subprocess.TimeoutExpired:
        cause = f"converting it from {job.format} was stopped after {seconds:.0f} s"
        raise GltfError(cause, f"Simplify it, or {USE_BLENDER}") from None
    except OSError as error:
        cause = f"the {job.format} converter cannot be started: {error.strerror}"
        raise GltfError(cause, f"Try again, or {USE_BLENDER}") from None
    if process.returncode == NO_LIBRARY:
        cause = f"reading {job.format} needs the package ufbx, which is missing or does not load"
        raise GltfError(cause, f"Run `python -m pip install ufbx`, or {USE_BLENDER}")
    if process.returncode == REFUSED:
        raise GltfError(*json.loads(process.stdout))
    if process.returncode != 0:
        raise _crashed(job)
    return process.stdout


def _crashed(job: Job) -> GltfError:
    return GltfError(f"the {job.format} converter crashed on it", f"{EXPORT_AGAIN}, or {USE_BLENDER}")
