"""The usual mistakes, each written out as a function. One is named only if a student's function behaves like it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.maths.interpolation import nlerp
from game.quat import IDENTITY, Quat, matrix_to_quat, slerp
from game.student.answers import EXERCISES
from game.student.cases import REFERENCE, exact_matrix
from game.vec3 import Vec3

# What the report says about each mistake. The "sandwich" is the product q v q⁻¹.
ADVICE = {
    "wxyz": "The components are in the order w, x, y, z somewhere. Here w always comes last: x, y, z, w.",
    "swapped order": "This is b times a. Exchange a and b, which changes the sign of the cross product.",
    "component by component": "Hamilton's product mixes the components: each result has four terms.",
    "no cross product": "The vector part needs cross(a, b) too. Without it the order would not matter.",
    "dot product added": "Since i² = j² = k² = -1, the dot product of the vector parts is subtracted in w.",
    "reversed sandwich": "This is q⁻¹ v q, which rotates the opposite way. It should be q v q⁻¹.",
    "normalised v": "The result has lost v's length. Normalise neither v nor the products that hold it.",
    "half a sandwich": "One product is not a rotation. Multiply on both sides: q v q⁻¹.",
    "no conjugate": "This is q v q. The last factor is q's inverse, (-x, -y, -z, w). Note that -q is not the inverse.",
    "w negated": "The inverse negates x, y and z. Negating w gives minus the inverse, and so minus the vector.",
    "missing factor of 2": "Each product of two components is doubled, because the sandwich uses q twice.",
    "turns half as far": "q holds half of the angle: the rotation angle is 2 acos(w).",
    "full angle": "A quaternion holds half of the angle: q v q⁻¹ uses q twice, and each does half of the rotation.",
    "degrees": "Angles are in radians here, as math.sin and math.cos expect. Convert nothing.",
    "sine and cosine swapped": "The axis takes the sine and w the cosine, so that an angle of 0 gives (0, 0, 0, 1).",
    "opposite turn": "A positive angle is anticlockwise, seen from the tip of the axis. A sign is wrong.",
    "no sine": "The axis has to be scaled by sin(angle / 2).",
    "transposed": "Rows and columns are exchanged, which gives the inverse rotation. The 16 numbers go column by "
    "column: m[0], m[1], m[2] are the rotated x axis. A nested matrix is m[row][column].",
    "long way round": "When dot(a, b) < 0, negate b (and the dot product): -b is the same orientation, and nearer.",
    "dot negated, but not b": "When dot(a, b) < 0 you take the angle to -b, but then blend towards b. Negate both.",
    "b negated, but not dot": "When dot(a, b) < 0 you blend towards -b, but use the angle to b. Negate both.",
    "nlerp": "A linear blend follows slerp's path, but is too slow at the ends and too fast in the middle. "
    "Weight a by sin((1 - t) θ) and b by sin(t θ), and divide by sin θ.",
    "ends swapped": "t = 0 should give a, and t = 1 should give b.",
    "wrong side": "The rotation from a to b is a⁻¹ b if you put it on a's right, and b a⁻¹ if you put it on a's left.",
    "missing brackets": "Only one of the two terms is divided by sin θ. Put brackets round their sum.",
    "misplaced bracket": "A bracket of a sine or cosine closes in the wrong place. Check exactly what is inside each "
    "one: sin(x) / y is not sin(x / y), and sin(x) * y is not sin(x * y).",
    "t is ignored": "The answer is always one of the two ends.",
    "half the arc": "θ is acos(dot(a, b)), which is already half of the rotation angle. Don't halve it again.",
}


class Mistake(NamedTuple):
    """A likely mistake, and the advice that the report gives for it."""

    name: str
    advice: str


class Imitation(NamedTuple):
    """A deliberately wrong version of an exercise, with the names of the mistakes that it makes."""

    mistakes: tuple[str, ...]  # keys of ADVICE
    function: Callable[..., Any]


def imitations(name: str) -> Iterator[Imitation]:
    """Yield the wrong versions of the exercise `name`: first in x, y, z, w order, and then with w first."""
    in_order = list(_MAKERS[name]())
    yield from in_order
    correct = Imitation((), REFERENCE[name])
    returns_quaternion = EXERCISES[name].returns == "quaternion"
    for imitation in (correct, *in_order):
        mistakes = ("wxyz", *imitation.mistakes)
        if returns_quaternion:
            yield Imitation(mistakes, _writing_w_first(_reading_w_first(imitation.function)))
        yield Imitation(mistakes, _reading_w_first(imitation.function))
        if returns_quaternion:
            yield Imitation(mistakes, _writing_w_first(imitation.function))


def _reading_w_first(function: Callable[..., Any]) -> Callable[..., Any]:
    def misread(argument: Any) -> Any:
        if not isinstance(argument, Quat):
            return argument
        w, x, y, z = argument
        return Quat(x, y, z, w)

    return lambda *arguments: function(*map(misread, arguments))


def _writing_w_first(function: Callable[..., Any]) -> Callable[..., Any]:
    def reordered(*arguments: Any) -> Any:
        x, y, z, w = function(*arguments)
        return w, x, y, z

    return reordered


def _multiply() -> Iterator[Imitation]:
    yield Imitation(("swapped order",), lambda a, b: b * a)
    yield Imitation(("component by component",), np.multiply)
    yield Imitation(("no cross product",), lambda a, b: (a * b + b * a) * 0.5)
    yield Imitation(("dot product added",), lambda a, b: (*(a * b)[:3], a.dot(b)))


def _rotate() -> Iterator[Imitation]:
    def pure(v: Vec3) -> Quat:
        return Quat(*v, 0.0)

    yield Imitation(("reversed sandwich",), lambda q, v: q.conjugate().rotate(v))
    yield Imitation(("normalised v",), lambda q, v: q.rotate(v.normalised()))
    yield Imitation(("reversed sandwich", "normalised v"), lambda q, v: q.conjugate().rotate(v.normalised()))
    yield Imitation(("half a sandwich",), lambda q, v: (q * pure(v))[:3])
    yield Imitation(("half a sandwich",), lambda q, v: (pure(v) * q)[:3])
    yield Imitation(("no conjugate",), lambda q, v: (q * pure(v) * q)[:3])
    yield Imitation(("no conjugate",), lambda q, v: (q * pure(v) * -q)[:3])
    yield Imitation(("w negated",), lambda q, v: -q.rotate(v))
    yield Imitation(("missing factor of 2",), lambda q, v: v.lerp(q.rotate(v), 0.5))
    yield Imitation(("turns half as far",), lambda q, v: Quat.from_axis_angle(q[:3], math.acos(q.w)).rotate(v))


def _from_axis_angle() -> Iterator[Imitation]:
    def scaled(sine: float, cosine: float) -> Callable[[Vec3, float], Quat]:
        """Make a version that multiplies the angle by these two factors. Both should be 0.5."""
        return lambda axis, angle: Quat(*(axis * math.sin(angle * sine)), math.cos(angle * cosine))

    def halved_outside(sine: bool, cosine: bool) -> Callable[[Vec3, float], Quat]:
        """Make a version that has sin(angle) / 2 for sin(angle / 2), or the same for the cosine, or both."""

        def function(axis: Vec3, angle: float) -> Quat:
            length = math.sin(angle) / 2 if sine else math.sin(angle / 2)
            w = math.cos(angle) / 2 if cosine else math.cos(angle / 2)
            return Quat(*(axis * length), w)

        return function

    for sine, cosine in ((1, 1), (1, 0.5), (0.5, 1)):
        yield Imitation(("full angle",), scaled(sine, cosine))
    for factor in (math.radians(1), math.degrees(1)):
        yield Imitation(("degrees",), scaled(factor / 2, factor / 2))
        yield Imitation(("degrees", "full angle"), scaled(factor, factor))
    yield Imitation(("opposite turn",), scaled(-0.5, 0.5))
    yield Imitation(("sine and cosine swapped",), lambda axis, angle: Quat.from_axis_angle(axis, math.pi - angle))
    for sine, cosine in ((True, True), (True, False), (False, True)):
        yield Imitation(("misplaced bracket",), halved_outside(sine, cosine))
    yield Imitation(("no sine",), lambda axis, angle: (*axis, math.cos(angle / 2)))


def _quat_to_matrix() -> Iterator[Imitation]:
    yield Imitation(("transposed",), lambda q: exact_matrix(q.conjugate()))
    yield Imitation(("missing factor of 2",), lambda q: (exact_matrix(q) + np.identity(4).ravel()) / 2)


def _matrix_to_quat() -> Iterator[Imitation]:
    def inverse(m: NDArray[np.float64]) -> Quat:
        return matrix_to_quat(m).conjugate()

    yield Imitation(("transposed",), inverse)


def _slerp() -> Iterator[Imitation]:
    def blend(flip_b: bool, flip_dot: bool, stretch: float = 1.0) -> Callable[[Quat, Quat, float], Quat]:
        """Make a slerp that may omit either negation when dot(a, b) < 0, and multiplies its angle by `stretch`."""

        def function(a: Quat, b: Quat, t: float) -> Quat:
            dot = a.dot(b)
            if flip_b and dot < 0:
                b = -b
            if flip_dot:
                dot = abs(dot)
            arc = stretch * math.acos(dot)
            return a * math.sin((1 - t) * arc) + b * math.sin(t * arc)

        return function

    def unbracketed(a: Quat, b: Quat, t: float) -> Quat:
        arc = a.angle_to(b) / 2
        return a * math.sin((1 - t) * arc) + b * math.copysign(math.sin(t * arc) / math.sin(arc), a.dot(b))

    yield Imitation(("long way round",), blend(flip_b=False, flip_dot=False))
    yield Imitation(("dot negated, but not b",), blend(flip_b=False, flip_dot=True))
    yield Imitation(("b negated, but not dot",), blend(flip_b=True, flip_dot=False))
    yield Imitation(("nlerp",), nlerp)
    yield Imitation(("nlerp", "long way round"), lambda a, b, t: a * (1 - t) + b * t)
    yield Imitation(("ends swapped",), lambda a, b, t: slerp(b, a, t))
    yield Imitation(("wrong side",), lambda a, b, t: a * slerp(IDENTITY, b * a.conjugate(), t))
    yield Imitation(("wrong side",), lambda a, b, t: slerp(IDENTITY, a.conjugate() * b, t) * a)
    yield Imitation(("missing brackets",), unbracketed)
    yield Imitation(("t is ignored",), lambda a, b, t: a)
    yield Imitation(("t is ignored",), lambda a, b, t: b)
    for mistake, stretch in (("full angle", 2.0), ("half the arc", 0.5), ("degrees", math.degrees(1))):
        yield Imitation((mistake,), blend(flip_b=True, flip_dot=True, stretch=stretch))
        yield Imitation((mistake, "long way round"), blend(flip_b=False, flip_dot=False, stretch=stretch))
    yield Imitation(("full angle",), lambda a, b, t: slerp(a, b, 2 * t))
    yield from _slerps_with_a_misplaced_bracket()


def _slerps_with_a_misplaced_bracket() -> Iterator[Imitation]:
    Weight = Callable[[float, float], float]  # of a fraction, which is t or 1 - t, and the arc

    def correct(fraction: float, arc: float) -> float:
        return math.sin(fraction * arc) / math.sin(arc)

    def closes_late(fraction: float, arc: float) -> float:
        return math.sin(fraction * arc / math.sin(arc))

    def closes_early(fraction: float, arc: float) -> float:
        return math.sin(fraction) * arc / math.sin(arc)

    def lacks_inner_brackets(fraction: float, arc: float) -> float:
        t = 1 - fraction
        return math.sin(1 - t * arc) / math.sin(arc)

    def blend(weight_of_a: Weight, weight_of_b: Weight, flips: bool) -> Callable[[Quat, Quat, float], Quat]:
        def function(a: Quat, b: Quat, t: float) -> Quat:
            if flips and a.dot(b) < 0:
                b = -b
            arc = math.acos(a.dot(b))
            return a * weight_of_a(1 - t, arc) + b * weight_of_b(t, arc)

        return function

    pairs: list[tuple[Weight, Weight]] = [(lacks_inner_brackets, correct)]
    for wrong in (closes_late, closes_early):
        pairs += [(wrong, wrong), (wrong, correct), (correct, wrong)]
    for pair in pairs:
        yield Imitation(("misplaced bracket",), blend(*pair, flips=True))
        yield Imitation(("misplaced bracket", "long way round"), blend(*pair, flips=False))


_MAKERS: dict[str, Callable[[], Iterator[Imitation]]] = {
    "multiply": _multiply,
    "rotate": _rotate,
    "from_axis_angle": _from_axis_angle,
    "quat_to_matrix": _quat_to_matrix,
    "matrix_to_quat": _matrix_to_quat,
    "slerp": _slerp,
}
