"""The coat, the limbs, the satchel and the scarf."""

from __future__ import annotations

import numpy as np

from game.maths.damping import smoothstep
from game.vec3 import Vec3
from tools.explorer.bones import BONES, SIDES, SOLE_BACK, SOLE_FRONT, TAILS
from tools.explorer.colours import (
    COAT,
    COAT_DARK,
    CREAM,
    GOLD,
    LEATHER,
    LEATHER_DARK,
    LEATHER_LIGHT,
    SCARF,
    SCARF_DARK,
    SKIN,
    TROUSERS,
)
from tools.explorer.mesh import Part, Ring, by_height, decal, ellipsoid, loft, onto, ovals, ribbon, rigid, surface

TRUNK = by_height((0.99, "hips"), (1.1, "spine"), (1.24, "chest"))


def body_parts() -> list[Part]:
    trunk = loft(
        [
            Ring(0.995, 0.134, 0.102, LEATHER_DARK),
            Ring(1.045, 0.127, 0.097, LEATHER_DARK),
            Ring(1.045, 0.121, 0.091, COAT),
            Ring(1.11, 0.13, 0.098, COAT),
            Ring(1.19, 0.146, 0.11, COAT, 0.005),
            Ring(1.28, 0.158, 0.116, COAT, 0.006),
            Ring(1.365, 0.182, 0.096, COAT, -0.002),
            Ring(1.402, 0.15, 0.07, COAT, -0.004),
            Ring(1.425, 0.04, 0.04, COAT),
        ],
        12,
        TRUNK,
        squareness=0.15,
    )
    limbs = [part for side in SIDES for part in (*_arm(side), *_leg(side))]
    return [trunk, *_trimmings(trunk), *_skirt(), *limbs, *_satchel(trunk), *_scarf()]


def _trimmings(trunk: Part) -> list[Part]:
    shirt = [(0.0, 1.2), (0.04, 1.28), (0.055, 1.365), (0.0, 1.365), (-0.055, 1.365), (-0.04, 1.28)]
    buckle = [(-0.024, 1.0), (0.024, 1.0), (0.024, 1.04), (-0.024, 1.04)]
    parts = [decal(trunk, shirt, 0.009, CREAM, TRUNK), decal(trunk, buckle, 0.006, GOLD, TRUNK)]
    for x in SIDES.values():
        lapel = np.multiply([(0.0, 1.18), (0.085, 1.28), (0.1, 1.365), (0.052, 1.365), (0.036, 1.28)], (x, 1.0))
        parts.append(decal(trunk, lapel, 0.011, COAT_DARK, TRUNK))
    return [
        *parts,
        *(ellipsoid((0.0, y, z), (0.011, 0.011, 0.007), GOLD, TRUNK, 4) for y, z in ((1.08, 0.097), (1.14, 0.106))),
    ]


def _skirt() -> list[Part]:
    """The coat below the belt: cut away in front, in two tails behind, and carried along by the thighs."""

    def binding(point: Vec3) -> dict[str, float]:
        legs = smoothstep(point.y, 1.0, 0.82) * (0.45 + 0.55 * smoothstep(point.z, -0.12, 0.02))
        left = smoothstep(point.x, -0.05, 0.05)
        return {"hips": 1.0 - legs, "thigh_left": legs * left, "thigh_right": legs * (1.0 - left)}

    rings = [
        Ring(0.9, 0.13, 0.09, COAT_DARK),
        Ring(0.71, 0.212, 0.158, GOLD, -0.014),
        Ring(0.71, 0.212, 0.158, GOLD, -0.014),
        Ring(0.732, 0.208, 0.155, COAT, -0.013),
        Ring(0.82, 0.192, 0.142, COAT, -0.008),
        Ring(0.92, 0.168, 0.124, COAT, -0.004),
        Ring(1.0, 0.128, 0.097, COAT),
    ]
    grid = ovals(rings, 16, squareness=0.15)
    shortening = np.array([0.75, 0.42, 0.26, 0.17, 0.1, 0.04, -0.03, -0.08, 0.35])
    shortening = np.concatenate([shortening, shortening[-2:0:-1]])
    grid[1:] += (grid[-1] - grid[1:]) * shortening[:, None] * (0.7, 1.0, 0.7)
    seat = [
        Ring(0.83, 0.0, 0.0, TROUSERS, 0.02),
        Ring(0.88, 0.11, 0.07, TROUSERS, 0.012),
        Ring(0.99, 0.11, 0.08, TROUSERS, 0.01),
    ]
    return [surface(grid, [ring.colour for ring in rings], binding), loft(seat, 8, rigid("hips"))]


def _arm(side: str) -> list[Part]:
    x, inward = BONES[f"hand_{side}"][1].x, -SIDES[side]
    binding = by_height(
        (0.735, f"fingers_{side}"),
        (0.76, f"hand_{side}"),
        (0.815, f"hand_{side}"),
        (0.84, f"forearm_{side}"),
        (1.04, f"forearm_{side}"),
        (1.11, f"upper_arm_{side}"),
    )
    sleeve = [
        Ring(0.81, 0.024, 0.028, LEATHER),
        Ring(0.885, 0.038, 0.04, LEATHER),
        Ring(0.885, 0.029, 0.031, SKIN),
        Ring(0.985, 0.038, 0.04, CREAM),
        Ring(0.98, 0.052, 0.054, CREAM),
        Ring(1.03, 0.054, 0.056, CREAM),
        Ring(1.032, 0.046, 0.048, COAT),
        Ring(1.075, 0.047, 0.05, COAT),
        Ring(1.13, 0.048, 0.052, COAT),
        Ring(1.3, 0.055, 0.06, COAT),
        Ring(1.35, 0.054, 0.06, COAT),
        Ring(1.382, 0.034, 0.044, COAT),
        Ring(1.392, 0.0, 0.0, COAT),
    ]
    hand = [
        Ring(0.672, 0.0, 0.0, SKIN),
        Ring(0.68, 0.012, 0.028, SKIN),
        Ring(0.735, 0.017, 0.04, LEATHER),
        Ring(0.775, 0.021, 0.042, LEATHER),
        Ring(0.825, 0.02, 0.026, LEATHER),
    ]
    return [
        loft(sleeve, 8, binding, x),
        loft(hand, 6, binding, x, squareness=0.4),
        ellipsoid((x + 0.014 * inward, 0.762, 0.042), (0.013, 0.034, 0.014), SKIN, rigid(f"hand_{side}")),
    ]


def _leg(side: str) -> list[Part]:
    x = BONES[f"foot_{side}"][1].x
    foot, shin, thigh = (f"{joint}_{side}" for joint in ("foot", "shin", "thigh"))
    binding = by_height((0.08, foot), (0.15, shin), (0.455, shin), (0.55, thigh), (0.86, thigh), (0.97, "hips"))
    leg = [
        Ring(0.07, 0.043, 0.054, LEATHER),
        Ring(0.15, 0.041, 0.047, LEATHER),
        Ring(0.27, 0.054, 0.06, LEATHER, -0.005),
        Ring(0.335, 0.055, 0.061, LEATHER_LIGHT, -0.005),
        Ring(0.33, 0.064, 0.07, LEATHER_LIGHT, -0.004),
        Ring(0.395, 0.069, 0.075, CREAM, -0.003),
        Ring(0.42, 0.056, 0.061, TROUSERS),
        Ring(0.45, 0.06, 0.064, TROUSERS),
        Ring(0.5, 0.061, 0.066, TROUSERS, 0.004),
        Ring(0.56, 0.066, 0.072, TROUSERS),
        Ring(0.74, 0.079, 0.087, TROUSERS),
        Ring(0.86, 0.064, 0.074, TROUSERS),
        Ring(0.95, 0.045, 0.06, TROUSERS),
    ]
    middle, half_length = (SOLE_FRONT + SOLE_BACK) / 2, (SOLE_FRONT - SOLE_BACK) / 2
    boot = [
        Ring(0.0, 0.0, 0.0, LEATHER_DARK, middle),
        Ring(0.0, 0.051, half_length, LEATHER_DARK, middle),
        Ring(0.022, 0.055, half_length + 0.006, LEATHER, middle + 0.002),
        Ring(0.058, 0.05, half_length - 0.004, LEATHER, middle),
        Ring(0.082, 0.044, 0.072, LEATHER, 0.014),
        Ring(0.125, 0.036, 0.044, LEATHER),
    ]
    return [loft(leg, 8, binding, x), loft(boot, 10, rigid(foot), x, squareness=0.25)]


def _satchel(trunk: Part) -> list[Part]:
    """It hangs behind the right hip, from a strap over the left shoulder."""
    angles = np.linspace(0.0, 2 * np.pi, 19)[:, None]
    slant, centre = np.array([0.56, 0.83, 0.0]), np.array([0.0, 1.225, 0.0])
    spokes = -np.cos(angles) * slant + np.sin(angles) * np.array([0.0, 0.0, 0.62])
    path, normals = onto(trunk, centre + spokes * 0.5, np.tile(centre, (len(spokes), 1)), 0.014)
    strap = ribbon(path, normals, 0.021, 0.012, [LEATHER_LIGHT], TRUNK)

    rings = [
        Ring(-0.19, 0.0, 0.0, LEATHER),
        Ring(-0.188, 0.09, 0.032, LEATHER),
        Ring(-0.16, 0.108, 0.046, LEATHER),
        Ring(-0.095, 0.108, 0.046, LEATHER_DARK),
        Ring(-0.1, 0.114, 0.054, LEATHER_LIGHT),
        Ring(-0.02, 0.11, 0.046, LEATHER_LIGHT),
        Ring(0.004, 0.095, 0.024, LEATHER_LIGHT),
        Ring(0.006, 0.0, 0.0, LEATHER_LIGHT),
    ]
    turn = np.array([[0.62, 0.0, -0.785], [0.0, 1.0, 0.0], [0.785, 0.0, 0.62]])
    hook, bag = np.array(BONES["satchel"][1]), rigid("satchel")
    chart = [Ring(-0.13, 0.0, 0.0, CREAM), Ring(-0.135, 0.022, 0.022, CREAM), Ring(-0.02, 0.022, 0.022, SCARF)]
    chart += [Ring(0.0, 0.022, 0.022, CREAM), Ring(0.135, 0.022, 0.022, CREAM), Ring(0.13, 0.0, 0.0, CREAM)]
    lying = ovals(chart, 6)[..., [1, 2, 0]] + (0.0, 0.02, -0.012)
    return [
        strap,
        surface(ovals(rings, 12, squareness=0.55) @ turn + hook, [ring.colour for ring in rings], bag),
        surface(lying @ turn + hook, [ring.colour for ring in chart], bag),
        ellipsoid(np.array([0.0, -0.1, -0.055]) @ turn + hook, (0.016, 0.022, 0.016), GOLD, bag),
    ]


def _scarf() -> list[Part]:
    rings = [
        Ring(1.372, 0.08, 0.08, SCARF_DARK),
        Ring(1.382, 0.118, 0.122, SCARF),
        Ring(1.415, 0.116, 0.12, SCARF_DARK),
        Ring(1.426, 0.09, 0.096, SCARF),
        Ring(1.448, 0.094, 0.1, SCARF),
        Ring(1.468, 0.074, 0.078, SCARF_DARK),
        Ring(1.46, 0.035, 0.035, SCARF_DARK),
    ]
    grid = ovals(rings, 12)
    grid[..., 1] -= 0.17 * grid[..., 2] + 0.08 * grid[..., 0] * np.array([1, 1, 1, 0, -1, -1, 0])[:, None]
    parts = [
        surface(grid, [ring.colour for ring in rings], by_height((1.4, "chest"), (1.5, "neck"))),
        ellipsoid((0.028, 1.42, -0.125), (0.05, 0.04, 0.034), SCARF, rigid("chest"), 8),
    ]
    for name, (start, link, count) in TAILS.items():
        links = [*np.arange(0.0, count - 0.9, 0.5), count - 0.62, count - 0.48, count - 0.36, count - 0.22, count]
        stops = [(start.y + link.y * (n + 0.5), f"{name}_{n}") for n in reversed(range(count))]
        colours = [SCARF] * (len(links) - 5) + [CREAM, SCARF, CREAM, SCARF]
        widths = np.interp(links, [0.0, 1.0, count - 0.22, count], [0.026, 0.05, 0.062, 0.004])
        parts.append(ribbon([start + link * n for n in links], (0, 0, -1), widths, 0.022, colours, by_height(*stops)))
    return parts
