"""The program that draco.py runs as a child process, so that a damaged stream cannot crash or stall the game.

It reads pickled jobs from standard input. For each job, it writes the triangles and then the requested attributes to
standard output, in numpy's format.
"""

import contextlib
import io
import pickle
import sys

import numpy as np

NO_DECODER = 69  # an exit status
# The numpy type for each of Draco's type codes. DracoPy returns some attributes in a wider type than this.
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4"}


def main() -> int:
    """Decompress every job, and return the exit status."""
    try:
        import DracoPy
    except Exception:  # A native library can fail to load with many kinds of exception.
        return NO_DECODER
    memory_bytes, jobs = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # macOS may not allow it
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))
    for data, widths in jobs:
        mesh = DracoPy.decode(data)
        result = io.BytesIO()
        np.save(result, np.asarray(mesh.faces, np.uint32).reshape(-1, 3))
        for unique_id, width in widths.items():
            attribute = mesh.get_attribute_by_unique_id(unique_id)
            dtype = _TYPES.get(attribute["data_type"], "f4")
            np.save(result, attribute["data"][:, :width].astype(dtype))
        sys.stdout.buffer.write(result.getbuffer())
        sys.stdout.buffer.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
