"""Converts an object's custom properties, which are the options of a level's markers."""

from __future__ import annotations

import math
from typing import Any

import ufbx

from game.formats.conversion.wrappers import items

_VECTOR_TYPES = (ufbx.PropType.VECTOR, ufbx.PropType.COLOR, ufbx.PropType.COLOR_WITH_ALPHA)


def custom_properties(properties: ufbx.Props) -> dict[str, Any]:
    """Return the text, numbers and vectors that the author added, by name."""
    extras: dict[str, Any] = {}
    for each in items(properties.props):
        if not each.flags & ufbx.PropFlags.USER_DEFINED or not all(map(math.isfinite, each.value_vec4)):
            continue
        if each.type == ufbx.PropType.STRING:
            extras[each.name] = each.value_str
        elif each.type in (ufbx.PropType.BOOLEAN, ufbx.PropType.INTEGER):
            extras[each.name] = each.value_int
        elif each.type == ufbx.PropType.NUMBER:
            extras[each.name] = each.value_vec4.x
        elif each.type in _VECTOR_TYPES:
            extras[each.name] = list(each.value_vec4[:3])
    return extras
