"""Typed access to JSON. A value of the wrong kind is reported with its place, such as `nodes[3].scale`."""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import Any, TypeVar

from game.formats.gltf import limits
from game.formats.gltf.problem import GltfError, quoted
from game.formats.values import plain_name

Choice = TypeVar("Choice", int, str)


class Fields:
    """One JSON object. A null counts as absent, and a getter with no default insists on a value.

    Keys and choices are found in any letter case, for the sake of files that were edited by hand.
    """

    def __init__(self, values: object, place: str = "") -> None:
        if not isinstance(values, dict):
            raise GltfError(f"{place or 'the JSON'} should be an object")
        self._values: dict[str, Any] = values
        self._folded: dict[str, Any] | None = None
        self.place = place

    def __contains__(self, key: str) -> bool:
        return self._lookup(key) is not None

    def names(self) -> list[str]:
        return [key for key in self._values if key in self]

    def error(self, key: str, complaint: str) -> GltfError:
        return GltfError(f"{self._place_of(key)} {complaint}")

    def child(self, key: str) -> Fields:
        """The object at `key`, or an empty one."""
        return Fields(self._get(key, {}), self._place_of(key))

    def children(self, key: str) -> list[Fields]:
        place = self._place_of(key)
        limits.check_limit(len(self._list(key)), limits.LIST_LENGTH, f"entries in {place}")
        return [Fields(item, f"{place}[{i}]") for i, item in enumerate(self._list(key))]

    def extension(self, name: str) -> Fields:
        return self.child("extensions").child(name)

    def text(self, key: str, default: str | None = None) -> str:
        value = self._get(key, default)
        if not isinstance(value, str):
            raise self.error(key, "should be text")
        return value.encode(errors="replace").decode()  # JSON can spell half a character, which cannot be printed

    def name(self) -> str:
        return plain_name(self.text("name", ""))

    def texts(self, key: str) -> list[str]:
        values = self._list(key)
        if not all(isinstance(value, str) for value in values):
            raise self.error(key, "should be a list of names")
        return values

    def flag(self, key: str) -> bool:
        value = self._get(key, False)
        if not isinstance(value, bool):
            raise self.error(key, "should be true or false")
        return value

    def choice(self, key: str, choices: Collection[Choice], default: Choice | None = None) -> Choice:
        value = self._get(key, default)
        if (type(value) is str or type(value) is int) and value in choices:
            return value  # type: ignore[return-value]
        for choice in choices:
            if value == choice and not isinstance(value, bool):
                return choice
            if isinstance(value, str) and value.strip().lower() == str(choice).lower():
                return choice
        raise self.error(key, f"should be one of {', '.join(map(str, choices))}")

    def whole(self, key: str, default: int | None = None) -> int:
        return self._whole(key, self._get(key, default))

    def index(self, key: str, count: int) -> int:
        """A reference to one of `count` things."""
        return self._index(key, self._get(key, None), count)

    def indices(self, key: str, count: int) -> list[int]:
        return [self._index(key, value, count) for value in self._list(key)]

    def number(self, key: str, default: float | None = None) -> float:
        return self._number(key, self._get(key, default))

    def numbers(self, key: str, default: tuple[float, ...] = ()) -> tuple[float, ...]:
        """As many numbers as `default` has, or any amount if that is empty."""
        if key not in self:
            return default
        values = self._list(key)
        if default and len(values) != len(default):
            raise self.error(key, f"should be {len(default)} numbers")
        return tuple(self._number(key, value) for value in values)

    def extras(self) -> dict[str, Any]:
        """The author's own properties, by their names in lower case. Extras that are not an object are left out."""
        extras = self._lookup("extras")
        if not isinstance(extras, dict):
            return {}
        level: list[Any] = [extras]
        for _ in range(limits.EXTRAS_DEPTH):
            if any(isinstance(value, float) and not math.isfinite(value) for value in level):
                raise self.error("extras", "holds an infinite number")
            groups = [v.values() if isinstance(v, dict) else v for v in level if isinstance(v, dict | list)]
            level = [value for group in groups for value in group]
            if not level:
                return {plain_name(key).lower(): _plain(value) for key, value in extras.items()}
        raise self.error("extras", f"is nested more than {limits.EXTRAS_DEPTH} deep")

    def _place_of(self, key: str) -> str:
        name = key if key.isidentifier() and len(key) < 80 else quoted(key)
        return f"{self.place}.{name}" if self.place else name

    def _lookup(self, key: str) -> Any:
        if key in self._values:
            return self._values[key]
        if self._folded is None:
            self._folded = {name.lower(): value for name, value in self._values.items()}
        return self._folded.get(key.lower())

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
        if type(value) is not int or not 0 <= value <= 2**53:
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


def _plain(value: Any) -> Any:
    """JSON with all its text safe to show. Line breaks stay."""
    if isinstance(value, str):
        return "\n".join(map(plain_name, value.replace("\r\n", "\n").split("\n")))
    if isinstance(value, dict):
        return {plain_name(key): _plain(each) for key, each in value.items()}
    return [_plain(each) for each in value] if isinstance(value, list) else value
