"""Right solutions, and wrong ones made from them by one edit."""

from pathlib import Path

HERE = Path(__file__).parent
STARTER = HERE.parents[1] / "exercises" / "starter.py"
RIGHT = [HERE / "solution_plain.py", HERE / "solution_numpy.py"]
PLAIN = RIGHT[0].read_text(encoding="utf-8")


def edited(*old_and_new):
    text = PLAIN
    for old, new in zip(old_and_new[::2], old_and_new[1::2], strict=True):
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def line_of(text, fragment):
    return text[: text.index(fragment)].count("\n") + 1


LONG_WAY = edited("if dot < 0:", "if dot < -0.9995:")

# This is correct only for arrays, where `a * b` is taken component by component.
ARRAY_SLERP = """
import math
def slerp(a, b, t):
    dot = sum(a * b)
    if dot < 0:
        b, dot = -b, -dot
    arc = math.acos(min(dot, 1))
    blend = a + (b - a) * t if dot > 0.9995 else a * math.sin(arc - t * arc) + b * math.sin(t * arc)
    return blend * (1 / math.sqrt(sum(blend * blend)))
"""
