"""Starting and stopping gently."""


def ease(x: float, start: float = 0.0, end: float = 1.0) -> float:
    """Smoothstep: 0 until `x` reaches `start`, 1 once it reaches `end`, and level at both."""
    t = min(max((x - start) / (end - start), 0.0), 1.0)
    return t * t * (3.0 - 2.0 * t)
