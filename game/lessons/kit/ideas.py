"""The ideas that the lessons teach, each with its definition. A step names those that it needs and introduces.

Vectors, the dot and cross products, and matrices are assumed, so they are not listed.
The notation is the same in every lesson, and docs/lessons.md lists it.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Idea(NamedTuple):
    """A term and its meaning. The definition and the formula may use the slides' markup, such as 2^(−dt / h)."""

    term: str
    definition: str  # one sentence
    formula: str = ""  # for the few ideas that have a key formula


_IN_TEACHING_ORDER = (
    Idea("orientation", "An orientation is the way that an object faces, given as a rotation from a fixed start."),
    Idea("Euler angles", "Euler angles give an orientation as three rotations about nested axes: yaw, pitch and roll."),
    Idea("gimbal lock", "In gimbal lock, two of the three Euler axes line up, so one direction of rotation is lost."),
    Idea(
        "lerp",
        "Lerp, or linear interpolation, goes in a straight line from a at t = 0 to b at t = 1.",
        "lerp(a, b, t) = (1 − t) a + t b",
    ),
    Idea("axis and angle", "Every rotation is a rotation by some angle θ about some axis u, a vector of length 1."),
    Idea(
        "quaternion",
        "A quaternion is four numbers: a vector part (x, y, z), and a scalar part w.",
        "q = (x, y, z, w) = x i + y j + z k + w",
    ),
    Idea(
        "unit quaternion",
        "A unit quaternion has length 1, and to normalise a quaternion is to divide it by its length.",
        "|q| = √(q · q) = √(x² + y² + z² + w²)",
    ),
    Idea(
        "half angle",
        "A unit quaternion stores the rotation by θ about the axis u, using the sine and the cosine of half of θ.",
        "q = ( u sin(θ/2),  cos(θ/2) )",
    ),
    Idea("identity", "The identity is the quaternion (0, 0, 0, 1), or simply 1, which does not rotate anything."),
    Idea(
        "quaternion product",
        "The product b a is the rotation a followed by the rotation b, and it usually differs from a b.",
        "i² = j² = k² = −1,   i j = k = −j i,   j k = i = −k j,   k i = j = −i k",
    ),
    Idea("conjugate", "The conjugate q* is q with its vector part negated.", "q* = (−x, −y, −z, w)"),
    Idea(
        "inverse",
        "The inverse q⁻¹ undoes the rotation q, and for a unit quaternion it equals the conjugate.",
        "q⁻¹ = q* / |q|²",
    ),
    Idea(
        "sandwich product",
        "The sandwich product rotates a vector v, which is written as a quaternion with w = 0.",
        "v′ = q v q⁻¹",
    ),
    Idea(
        "arc",
        "The arc from a to b is a path on the sphere of unit quaternions. Its angle Ω is half of the rotation.",
        "cos Ω = a · b",
    ),
    Idea(
        "nlerp",
        "Nlerp is lerp followed by normalising, and it follows the arc at an uneven speed.",
        "nlerp(a, b, t) = normalise( (1 − t) a + t b )",
    ),
    Idea("slerp", "Slerp, or spherical linear interpolation, follows the arc from a to b at a constant speed."),
    Idea("law of sines", "In a triangle, each side divided by the sine of the opposite angle gives the same number."),
    Idea(
        "slerp formula",
        "Slerp is a weighted sum of a and b, whose weights keep the result on the sphere.",
        "slerp(a, b, t) = ( a sin((1 − t) Ω) + b sin(t Ω) ) / sin Ω",
    ),
    Idea("double cover", "Every rotation has two unit quaternions, q and −q."),
    Idea(
        "sign check",
        "The sign check makes slerp take the shorter way, by choosing whichever of b and −b is nearer to a.",
        "if a · b < 0, replace b with −b",
    ),
    Idea(
        "close ends",
        "When a and b are nearly equal, sin Ω is nearly 0, so slerp must use nlerp instead of dividing by it.",
        "if a · b > 0.9995, use nlerp(a, b, t)",
    ),
    Idea("frame", "A frame is one of the pictures that a game draws, about 60 times in each second."),
    Idea(
        "follow camera",
        "In each frame, a follow camera slerps a fraction t of the way to its goal, which is behind the character.",
        "q ← slerp(q, goal, t)",
    ),
    Idea("radian", "A radian is the unit of angle in which 180° is π."),
    Idea("local axes", "An object's local axes rotate with it, while the world axes stay still."),
    Idea(
        "rotation matrix",
        "The columns of a rotation matrix R are the rotated x, y and z axes.",
        "R = [ q i q⁻¹   q j q⁻¹   q k q⁻¹ ]",
    ),
    Idea(
        "model matrix",
        "A 4×4 model matrix places an object: it scales by S, rotates by R, and then translates by T.",
        "M = T R S",
    ),
    Idea(
        "view matrix",
        "The view matrix converts world coordinates to the camera's, so it is the inverse of the camera's own matrix.",
        "view = (T R)⁻¹ = R⁻¹ T⁻¹",
    ),
    Idea("time step", "The time step dt is the length of one frame in seconds, so it is 1/60 at 60 frames per second."),
    Idea(
        "half-life",
        "The half-life is the time in which the remaining angle to the goal halves.",
        "t = 1 − 2^(−dt / half-life)",
    ),
    Idea("drift", "Drift is the growth of rounding errors when rotations are multiplied many times."),
    Idea("Gram–Schmidt", "The Gram–Schmidt process makes a matrix's columns perpendicular and of length 1."),
    Idea("keyframe", "A keyframe is an orientation at a given time, and an animation interpolates between keyframes."),
    Idea(
        "angular velocity",
        "The angular velocity ω points along the axis of rotation, and its length is the speed in radians per second.",
        "ω = u dθ/dt",
    ),
    Idea("squad", "Squad is a curve through keyframes, made of three slerps, whose angular velocity does not jump."),
    Idea(
        "skeleton",
        "A skeleton is a tree of joints, in which each joint stores its local rotation, relative to its parent.",
        "world = (parent) (local)",
    ),
    Idea("pose", "A pose is one local rotation for each joint of a skeleton."),
    Idea("inverse kinematics", "Inverse kinematics finds the joint rotations that put a hand or a foot on a target."),
    Idea(
        "quaternion derivative",
        "The derivative dq/dt is the rate at which q changes, for an angular velocity ω about the world axes.",
        "dq/dt = ½ (ω, 0) q",
    ),
    Idea(
        "Euler step",
        "An Euler step advances a simulation by adding the derivative times the time step.",
        "q ← q + (dq/dt) dt",
    ),
    Idea("Runge–Kutta", "A Runge–Kutta step, or RK4, averages four derivatives, and is more accurate than Euler's."),
    Idea(
        "complex number",
        "A complex number a + b i is the point (a, b) in a plane, and is multiplied by the rule i² = −1.",
        "i (a + b i) = −b + a i",
    ),
    Idea(
        "pure quaternion",
        "A pure quaternion has w = 0, so it is a vector, and a product of two holds their cross and dot products.",
        "v₁ v₂ = ( v₁ × v₂,  −v₁ · v₂ )",
    ),
    Idea(
        "reflection",
        "A reflection reverses the part of a vector that lies along the mirror's unit normal n.",
        "v′ = v − 2 (v · n) n = n v n",
    ),
    Idea(
        "exponential",
        "The exponential of φ u is the unit quaternion at the angle φ from 1, in the direction of the axis u.",
        "exp(φ u) = cos φ + u sin φ",
    ),
    Idea("logarithm", "The logarithm undoes the exponential: it is the axis times half of the angle.", "log q = u θ/2"),
    Idea("power", "The power qᵗ rotates about the same axis as q, by t times the angle.", "qᵗ = exp(t log q)"),
    Idea("3-sphere", "The 3-sphere is the set of all unit quaternions: a sphere in four dimensions."),
    Idea(
        "stereographic projection",
        "Stereographic projection draws a sphere in one dimension fewer, along rays from the point −1.",
        "projection = (x, y, z) / (1 + w)",
    ),
    Idea(
        "swing and twist",
        "Any rotation of a bone is a twist about the bone, followed by a swing that aims it.",
        "q = (swing) (twist)",
    ),
)
IDEAS = {idea.term: idea for idea in _IN_TEACHING_ORDER}


def ideas_named(terms: Iterable[str]) -> tuple[Idea, ...]:
    """Return the idea for each term. Raises ValueError for a term that is not listed here."""
    ideas = []
    for term in terms:
        if term not in IDEAS:
            raise ValueError(f"there is no idea called {term!r}. Add it to game/lessons/kit/ideas.py.")
        ideas.append(IDEAS[term])
    return tuple(ideas)
