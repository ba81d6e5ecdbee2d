"""Builds the Temple of Hamilton: an island in a lake, with the courtyard at the origin and the gate toward +Z.

+Z is called north and +X east. docs/temple.md has the plan.
"""

from __future__ import annotations

import numpy as np

from game.formats.gltf.model import Model
from tools.temple import (
    armillary,
    causeway,
    colonnade,
    courtyard,
    gateway,
    hall,
    landscape,
    passage,
    route,
    sanctum,
    shoreline,
    terrace,
    tower,
)
from tools.temple.assembly import assemble
from tools.temple.baker import Bake
from tools.temple.finishes import materials
from tools.temple.site import Site

PLACES = (courtyard, gateway, colonnade, armillary, passage, hall, tower, terrace, causeway, sanctum, landscape)
BOUNDS = np.array([(-48.013, -4.013, -40.013), (56.0, 24.0, 42.0)])  # off the round numbers that walls lie on
BOUNCE = (0.17, 0.105, 0.055)


def build(bake: bool = True) -> Model:
    site = Site()
    for place in PLACES:
        place.build(site)
    route.build(site)
    shoreline.build(site)
    nodes = assemble(site, "temple", materials(), Bake(BOUNDS, BOUNCE) if bake else None)
    extras = {"title": "The Temple of Hamilton", "flythrough": route.flythrough(), "atmosphere": {"birds": 7}}
    return Model(nodes, extras=extras)
