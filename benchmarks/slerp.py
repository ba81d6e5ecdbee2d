"""From two quaternions and a t to a rotation matrix: ours beside other libraries'. Needs: pip install -e .[bench]

python -m benchmarks.slerp
"""

from __future__ import annotations

import argparse
import timeit
from collections.abc import Callable
from importlib.metadata import PackageNotFoundError, version
from typing import Any, NamedTuple

import numpy as np

from benchmarks.lab import hardware
from benchmarks.measuring import table
from game.maths import batch
from game.maths.batch import Floats
from game.quat import Quat, quat_to_matrix, slerp

SIZES = (1, 32, 10_000)  # a camera, a skeleton, a crowd
TOLERANCE = 1e-5  # some give float32
US = "slerpcam"


class Entry(NamedTuple):
    """A library's own types are made beforehand, and its answers converted afterwards. Neither is timed."""

    make: Callable[[list[float]], Any]  # from x, y, z, w
    one: Callable[[Any, Any, float], Any]
    as_rows: Callable[[Any], Any] = np.asarray
    make_many: Callable[[Floats], Any] = np.asarray
    many: Callable[[Any, Any, Floats], Any] | None = None  # without it, a batch is a loop


def ours() -> Entry:
    return Entry(
        make=lambda q: Quat(*q),
        one=lambda a, b, t: quat_to_matrix(slerp(a, b, t)),
        as_rows=lambda matrix: matrix.reshape(4, 4).T[:3, :3],
        many=lambda a, b, t: batch.to_matrices(batch.slerp(a, b, t)),
    )


def with_scipy() -> Entry:
    """Its Slerp class follows one path of keys. For fresh pairs this, which is what it does inside, is quicker."""
    from scipy.spatial.transform import Rotation

    def turn(a: Any, b: Any, t: float | Floats) -> Any:
        return (a * Rotation.from_rotvec((a.inv() * b).as_rotvec() * t)).as_matrix()

    return Entry(Rotation.from_quat, turn, make_many=Rotation.from_quat, many=lambda a, b, t: turn(a, b, t[:, None]))


def with_pyquaternion() -> Entry:
    from pyquaternion import Quaternion

    return Entry(lambda q: Quaternion(q[3], *q[:3]), lambda a, b, t: Quaternion.slerp(a, b, t).rotation_matrix)


def with_numpy_quaternion() -> Entry:
    import quaternion

    vectorised = getattr(np, "slerp_vectorized")  # noqa: B009  (importing quaternion puts it there)
    return Entry(
        make=lambda q: quaternion.quaternion(q[3], *q[:3]),
        one=lambda a, b, t: quaternion.as_rotation_matrix(quaternion.slerp_evaluate(a, b, t)),
        make_many=lambda rows: quaternion.from_float_array(np.roll(rows, 1, axis=1)),
        many=lambda a, b, t: quaternion.as_rotation_matrix(vectorised(a, b, t)),
    )


def with_pyglm() -> Entry:
    from pyglm import glm

    return Entry(
        make=lambda q: glm.quat(q[3], *q[:3]),
        one=lambda a, b, t: glm.mat4_cast(glm.slerp(a, b, t)),
        as_rows=lambda matrix: np.array(matrix.to_list()).T[:3, :3],
    )


PEERS = {
    "scipy": with_scipy,
    "pyquaternion": with_pyquaternion,
    "numpy-quaternion": with_numpy_quaternion,
    "PyGLM": with_pyglm,
}


def cases(count: int) -> tuple[Floats, Floats, Floats]:
    """Each end is in its start's half of the sphere, since the libraries differ on when to go the long way round."""
    rng = np.random.default_rng(0)
    a, b = batch.normalise(rng.normal(size=(2, count, 4)))
    return a, b * np.sign((a * b).sum(axis=1, keepdims=True)), rng.uniform(size=count)


def prepare(entry: Entry, size: int) -> tuple[Callable[[], Any], Floats]:
    """The work to time, and its answer. Size 1 is a hundred single calls."""
    a, b, t = cases(size if size > 1 else 100)
    if size > 1 and (many := entry.many):
        starts, ends = entry.make_many(a), entry.make_many(b)
        return lambda: many(starts, ends, t), many(starts, ends, t)
    one, rows = entry.one, list(zip(map(entry.make, a.tolist()), map(entry.make, b.tolist()), t.tolist(), strict=True))
    return lambda: [one(*row) for row in rows], np.array([entry.as_rows(one(*row)) for row in rows])


def microseconds(work: Callable[[], Any]) -> float:
    """The best of five."""
    number = max(1, round(0.05 / timeit.timeit(work, number=1)))
    return 1e6 * min(timeit.repeat(work, number=number, repeat=5)) / number


def standing(us: float, them: float) -> str:
    return f"we win {them / us:.1f}×" if us < them else f"we lose {us / them:.1f}×"


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    try:
        entries = {US: ours()} | {f"{name} {version(name)}": make() for name, make in PEERS.items()}
    except PackageNotFoundError as missing:
        raise SystemExit(f"{missing.name} is missing. Run: pip install -c constraints.txt -e .[bench]") from None
    rows, errors = {name: [name] for name in entries}, dict.fromkeys(entries, 0.0)
    for size in SIZES:
        expected, costs = prepare(with_scipy(), size)[1], {}
        for name, entry in entries.items():
            work, answer = prepare(entry, size)
            errors[name] = float(np.abs(answer - expected).max(initial=errors[name]))
            costs[name] = microseconds(work) / len(answer)
            remark = "" if name == US else f" ({standing(costs[US], costs[name])})"
            rows[name].append(f"{costs[name]:.2f}{', a loop' if size > 1 and not entry.many else ''}{remark}")
    header = ("µs a rotation", "single", *(f"batch of {size:,}" for size in SIZES[1:]), "furthest from scipy")
    print(table(header, [(*row, f"{errors[name]:.0e}") for name, row in rows.items()]))
    wrong = [name for name, error in errors.items() if not error < TOLERANCE]
    print(f"{hardware()}. " + (f"These disagree: {', '.join(wrong)}." if wrong else "All give the same matrices."))
    return 1 if wrong else 0


if __name__ == "__main__":
    raise SystemExit(main())
