"""Coverage-guided fuzzing, which needs `pip install atheris`: `python -m tools.fuzz READER FOLDER`.

FOLDER/corpus keeps the inputs that reached new code, and sample files put there are used too. The first input to
fail at each line is kept in FOLDER, and the run goes on.
"""

from __future__ import annotations

import argparse
import importlib
import shutil
import sys
import traceback
import warnings
from pathlib import Path
from random import Random

FIXTURES = Path(__file__).parents[2] / "tests" / "fixtures"
SUFFIXES = {"settings": ".toml", "replay": ".json", "gltf": ".gltf", "playing": ".gltf"}
MEMORY_MEBIBYTES = 3072  # A model may unpack to 2 GiB.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reader", choices=SUFFIXES)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=int, default=600)
    options = parser.parse_args()
    corpus, scratch = options.folder / "corpus", options.folder / "scratch"
    for folder in (corpus, scratch):
        folder.mkdir(parents=True, exist_ok=True)
    for sample in FIXTURES.glob("*" + SUFFIXES[options.reader]):
        shutil.copy(sample, corpus)

    atheris = importlib.import_module("atheris")
    with atheris.instrument_imports(include=["game"]):
        from tools.fuzz.readers import is_accepted
    from tools.fuzz.mutation import mutated

    def try_one(data: bytes) -> None:
        try:
            is_accepted(options.reader, data, scratch)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            kept = options.folder / f"failure-{Path(place.filename).stem}-{place.lineno}"
            if not kept.exists():
                kept.write_bytes(data)
                print(f"FAILURE {kept}\n{traceback.format_exc(limit=-4)}", file=sys.stderr)

    def mutate(data: bytes, most_bytes: int, seed: int) -> bytes:
        changed: bytes = mutated(data, Random(seed)) if seed % 2 else atheris.Mutate(data, most_bytes)
        return changed[:most_bytes]

    warnings.simplefilter("error", RuntimeWarning)  # numpy's word for an overflow or a NaN
    flags = {
        "max_total_time": options.seconds,
        "max_len": 2**16,
        "timeout": 30,
        "rss_limit_mb": MEMORY_MEBIBYTES,
        "artifact_prefix": f"{options.folder}/",
        "print_final_stats": 1,
    }
    arguments = [sys.argv[0], str(corpus), *(f"-{name}={value}" for name, value in flags.items())]
    atheris.Setup(arguments, try_one, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
