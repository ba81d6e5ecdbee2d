"""Safe access to ufbx's objects.

Version 0.0.5 of the Python binding counts references wrongly, so freeing one of its objects can crash the process. The
converter therefore frees none. Read every list of objects through `items`, and never by index or with a bare loop.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
import ufbx
from numpy.typing import NDArray

T = TypeVar("T")

_kept: list[object] = []


def keep(wrapper: T) -> T:
    """Return `wrapper`, which now lives until the process ends."""
    _kept.append(wrapper)
    return wrapper


def items(wrappers: Iterable[T]) -> list[T]:
    """Return the members of a ufbx list. They now live until the process ends."""
    return list(keep(list(wrappers)))


def numbers(values: Any, dtype: type[np.generic]) -> NDArray[Any]:
    """Copy a ufbx list of numbers or vectors into an array."""
    if len(values) == 0:
        return np.zeros(0, dtype)
    if isinstance(values, ufbx.Uint32List):  # which does not offer its memory directly
        return np.fromiter(values, dtype, len(values))
    return np.array(keep(memoryview(values)), dtype)  # Releasing the view would free the list.
