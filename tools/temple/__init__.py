"""Builds the Temple of Hamilton: an island in a lake, with the courtyard at the origin and the gate toward +Z."""

from __future__ import annotations

from game.formats.gltf.model import Model
from tools.temple import courtyard, gateway
from tools.temple.assembly import assemble
from tools.temple.site import Site


def build(bake: bool = True) -> Model:
    site = Site()
    for place in (courtyard, gateway):
        place.build(site)
    return Model(assemble(site, bake), extras={"title": "The Temple of Hamilton"})
