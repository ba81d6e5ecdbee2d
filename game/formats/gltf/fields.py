"""Typed access to JSON. A value of the wrong kind is reported with its place, such as `nodes[3].scale`."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import Any, TypeVar

from game.formats.gltf import limits
from game.formats.gltf.problem import GltfError, quoted
from game.formats.values import plain_name

Choice = TypeVar("Choice", int, str)

_LARGEST_WHOLE = 2**53  # Above this, a JSON number cannot hold every integer.
_LONGEST_PLAIN_KEY = 80  # A longer key is quoted and shortened in messages.


class Fields:
    """One JSON object, with methods that check the type of each value and raise GltfError if it is wrong.

    A null counts as absent. If a method is given no default, the value is required. Keys and choices match in any
    letter case, because some files are edited by hand.
    """

    def __init__(self, values: object, place: str = "") -> None:
        if not isinstance(values, dict):
            raise GltfError(f"{place or 'the JSON'} should be an object")
        self._values: dict[str, Any] = values
        self._lower_case: dict[str, Any] | None = None  # the values by lower-case key, built on first use
        self.place = place  # the object's path in the JSON, such as "nodes[3]"

    def __contains__(self, key: str) -> bool:
        return self._lookup(key) is not None

    def names(self) -> list[str]:
        """Return the keys whose values are not null."""
        return [key for key in self._values if key in self]

    def error(self, key: str, problem: str) -> GltfError:
        """Return an error about the value at `key`. `problem` continues the sentence, as in "is missing"."""
        return GltfError(f"{self._place_of(key)} {problem}")

    def child(self, key: str) -> Fields:
        """Return the object at `key`, or an empty object if it is absent."""
        return Fields(self._get(key, {}), self._place_of(key))

    def children(self, key: str) -> list[Fields]:
        """Return the list of objects at `key`, or an empty list if it is absent."""
        place = self._place_of(key)
        limits.check_limit(len(self._list(key)), limits.LIST_LENGTH, f"entries in {place}")
        return [Fields(item, f"{place}[{i}]") for i, item in enumerate(self._list(key))]

    def extension(self, name: str) -> Fields:
        """Return this object's data for an extension, or an empty object if it has none."""
        return self.child("extensions").child(name)

    def text(self, key: str, default: str | None = None) -> str:
        """Return the string at `key`."""
        value = self._get(key, default)
        if not isinstance(value, str):
            raise self.error(key, "should be text")
        return value.encode(errors="replace").decode()  # JSON can hold a lone surrogate, which cannot be printed.

    def name(self) -> str:
        """Return the object's name in a form that is safe to show, or "" if it has none."""
        return plain_name(self.text("name", ""))

    def texts(self, key: str) -> list[str]:
        """Return the list of strings at `key`, or an empty list if it is absent."""
        values = self._list(key)
        if not all(isinstance(value, str) for value in values):
            raise self.error(key, "should be a list of names")
        return values

    def flag(self, key: str, default: bool = False) -> bool:
        """Return the boolean at `key`, or `default` if it is absent."""
        value = self._get(key, default)
        if not isinstance(value, bool):
            raise self.error(key, "should be true or false")
        return value

    def choice(self, key: str, choices: Collection[Choice], default: Choice | None = None) -> Choice:
        """Return the member of `choices` that the value at `key` matches."""
        value = self._get(key, default)
        # The usual case is an exact match. `type` is used because `isinstance` would accept True as 1.
        if (type(value) is str or type(value) is int) and value in choices:
            return value  # type: ignore[return-value]
        for choice in choices:
            if value == choice and not isinstance(value, bool):
                return choice
            if isinstance(value, str) and value.strip().lower() == str(choice).lower():
                return choice
        raise self.error(key, f"should be one of {', '.join(map(str, choices))}")

    def whole(self, key: str, default: int | None = None) -> int:
        """Return the non-negative integer at `key`."""
        return self._whole(key, self._get(key, default))

    def index(self, key: str, count: int) -> int:
        """Return the value at `key`, which must be a valid index into a list of `count` items."""
        return self._index(key, self._get(key, None), count)

    def indices(self, key: str, count: int) -> list[int]:
        """Return the list at `key`, whose values must be valid indices into a list of `count` items."""
        return [self._index(key, value, count) for value in self._list(key)]

    def number(self, key: str, default: float | None = None) -> float:
        """Return the number at `key`, which must lie within ±limits.MAGNITUDE."""
        return self._number(key, self._get(key, default))

    def numbers(self, key: str, default: tuple[float, ...] = ()) -> tuple[float, ...]:
        """Return the list of numbers at `key`. It must be as long as `default`, unless `default` is empty."""
        if key not in self:
            return default
        values = self._list(key)
        if default and len(values) != len(default):
            raise self.error(key, f"should be {len(default)} numbers")
        return tuple(self._number(key, value) for value in values)

    def extras(self) -> dict[str, Any]:
        """Return the author's custom properties, by lower-case name. Extras that are not an object are ignored."""
        extras = self._lookup("extras")
        if not isinstance(extras, dict):
            return {}
        # Check one level of nesting at a time, so that a deep file cannot overflow the stack.
        level: list[Any] = [extras]
        for _ in range(limits.EXTRAS_DEPTH):
            next_level: list[Any] = []
            for value in level:
                if isinstance(value, float) and not math.isfinite(value):
                    raise self.error("extras", "holds an infinite number")
                if isinstance(value, dict):
                    next_level.extend(value.values())
                elif isinstance(value, list):
                    next_level.extend(value)
            if not next_level:
                return {plain_name(key).lower(): _safe_to_show(value) for key, value in extras.items()}
            level = next_level
        raise self.error("extras", f"is nested more than {limits.EXTRAS_DEPTH} deep")

    def _place_of(self, key: str) -> str:
        name = key if key.isidentifier() and len(key) < _LONGEST_PLAIN_KEY else quoted(key)
        return f"{self.place}.{name}" if self.place else name

    def _lookup(self, key: str) -> Any:
        if key in self._values:
            return self._values[key]
        if self._lower_case is None:
            self._lower_case = {name.lower(): value for name, value in self._values.items()}
        return self._lower_case.get(key.lower())

    def _get(self, key: str, default: object) -> object:
        value = self._values[key] if key in self._values else self._lookup(key)
        if value is None and default is None:
            raise self.error(key, "is missing")
        return default if value is None else value

    def _list(self, key: str) -> list[Any]:
        value = self._get(key, [])
        if not isinstance(value, list):
            raise self.error(key, "should be a list")
        return value

    def _whole(self, key: str, value: object) -> int:
        if isinstance(value, float) and value.is_integer():  # glTF lets 3 be written 3.0
            value = int(value)
        if type(value) is not int or not 0 <= value <= _LARGEST_WHOLE:
            raise self.error(key, "should be a whole number, 0 or more")
        return value

    def _index(self, key: str, value: object, count: int) -> int:
        index = self._whole(key, value)
        if index >= count:
            raise self.error(key, f"is out of range: it refers to number {index} in a list of {count}")
        return index

    def _number(self, key: str, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= limits.MAGNITUDE:
            raise self.error(key, f"should hold only numbers within ±{limits.MAGNITUDE:g}")
        return float(value)


def _safe_to_show(value: Any) -> Any:
    """Return a copy of a JSON value in which all text is safe to show. Line breaks are kept."""
    if isinstance(value, str):
        lines = value.replace("\r\n", "\n").split("\n")
        return "\n".join(plain_name(line) for line in lines)
    if isinstance(value, dict):
        return {plain_name(key): _safe_to_show(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_safe_to_show(each) for each in value]
    return value
