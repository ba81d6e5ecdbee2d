"""Builds the Temple of Hamilton: an island in a lake, with the courtyard at the origin and the gate toward +Z.

+Z is called north and +X east. docs/temple.md has the plan.
"""

from __future__ import annotations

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
    terrace,
    tower,
)
from tools.temple.assembly import assemble
from tools.temple.site import Site

PLACES = (courtyard, gateway, colonnade, armillary, passage, hall, tower, terrace, causeway, sanctum, landscape)


def build(bake: bool = True) -> Model:
    site = Site()
    for place in PLACES:
        place.build(site)
    route.build(site)
    return Model(assemble(site, bake), extras={"title": "The Temple of Hamilton", "flythrough": route.flythrough()})
