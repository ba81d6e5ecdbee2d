"""Sending every call of a function elsewhere, whoever imported it and whenever they did.

`from game.quat import slerp` copies a reference, so replacing the name in game.quat would miss it. All those
references lead to one function object, and it is that object's code that is replaced.
"""

from __future__ import annotations

from collections.abc import Callable
from types import FunctionType
from typing import Any


class Detour:
    def __init__(self, function: Callable[..., Any]) -> None:
        assert isinstance(function, FunctionType)
        self._function = function
        self.original = FunctionType(function.__code__, function.__globals__, None, function.__defaults__)
        self.original.__kwdefaults__ = function.__kwdefaults__

    def send_to(self, destination: Callable[..., Any]) -> None:
        self._function.__kwdefaults__ = {"_destination": destination}
        self._function.__code__ = _forward.__code__
        vars(self._function)["__wrapped__"] = self.original  # so that `inspect` still finds the real source

    def restore(self) -> None:
        self._function.__code__ = self.original.__code__
        self._function.__kwdefaults__ = self.original.__kwdefaults__
        vars(self._function).pop("__wrapped__", None)


def _forward(*arguments: Any, _destination: Callable[..., Any], **keywords: Any) -> Any:
    return _destination(*arguments, **keywords)
