"""Run by draco.py as a program of its own, so that a damaged stream can crash or stall only this.

Jobs come in pickled. For each, its triangles and then the attributes that were asked for go out in numpy's format.
"""

import contextlib
import io
import pickle
import sys

import numpy as np

NO_DECODER = 69  # an exit status
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4"}  # by Draco's numbers. DracoPy widens some


def main() -> int:
    try:
        import DracoPy
    except Exception:  # a native library has many ways not to load
        return NO_DECODER
    memory_bytes, jobs = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # macOS may not allow it
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (memory_bytes, memory_bytes))
    for data, widths in jobs:
        mesh, answer = DracoPy.decode(data), io.BytesIO()
        np.save(answer, np.asarray(mesh.faces, np.uint32).reshape(-1, 3))
        for unique_id, width in widths.items():
            attribute = mesh.get_attribute_by_unique_id(unique_id)
            np.save(answer, attribute["data"][:, :width].astype(_TYPES.get(attribute["data_type"], "f4")))
        sys.stdout.buffer.write(answer.getbuffer())
        sys.stdout.buffer.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
