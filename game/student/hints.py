"""Recognising slips in Python itself, such as `x ^ 2`, from the error that they raise."""

from __future__ import annotations

import math
import re

from game.student.mistakes import Mistake
from game.student.runner import Fault

_UNDEFINED_NAME = re.compile(r"name '(\w+)' is not defined")
_IMPORTS = {
    "math": "import math",
    "np": "import numpy as np",
    "numpy": "import numpy",
    "Quat": "from game.quat import Quat",
    "Vec3": "from game.vec3 import Vec3",
}


def python_slip(fault: Fault) -> Mistake | None:
    """Return the slip that explains `fault`, if it is a usual one."""
    if fault.error is TypeError and ("for ^" in fault.message or "bitwise_xor" in fault.message):
        return Mistake("^ is not a power", "In Python, ^ is the exclusive or of two integers. Write x ** 2, or x * x.")
    undefined = _UNDEFINED_NAME.search(fault.message)
    if fault.error is NameError and undefined:
        return _missing_import(undefined[1])
    return None


def _missing_import(name: str) -> Mistake | None:
    if name in _IMPORTS:
        advice = f"Put `{_IMPORTS[name]}` at the top of the file."
    elif hasattr(math, name) and len(name) > 1:  # an undefined `e` is more likely to be the student's own variable
        advice = f"{name} is in the math module. Put `from math import {name}` at the top of the file."
    elif name in ("arccos", "arcsin", "arctan2", "array", "cross", "clip"):
        advice = f"{name} is in numpy. Put `from numpy import {name}` at the top of the file."
    else:
        return None
    return Mistake("missing import", advice)
