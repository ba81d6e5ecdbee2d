"""Importing our package `game` in a project that has a `game.py` or a `game/` of its own.

Python finds a module by its name, in `sys.modules`. If the project has taken the name `game`, we borrow it while our
modules are imported, and then give it back. Afterwards ours are listed under another name, `slerpcam._game`.
"""

from __future__ import annotations

import importlib
import importlib.util
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FunctionType, ModuleType

NAME = "game"
OTHER_NAME = "slerpcam._game"
FOLDER = Path(__file__).resolve().parent.parent / NAME  # beside this package, whether it is installed or not


@contextmanager
def our_game_package() -> Iterator[None]:
    """Within this block, `import game` gives our package. No other thread should import `game` meanwhile."""
    if OTHER_NAME not in sys.modules and _name_is_ours():
        yield
        return

    theirs = _take(NAME)
    try:
        for suffix, module in _take(OTHER_NAME).items():
            sys.modules[NAME + suffix] = module
            _rename_definitions(module, OTHER_NAME + suffix, NAME + suffix)
        if NAME not in sys.modules:
            _import_ours()
        yield
    finally:
        for suffix, module in _take(NAME).items():
            sys.modules[OTHER_NAME + suffix] = module
            _rename_definitions(module, NAME + suffix, OTHER_NAME + suffix)
        for suffix, module in theirs.items():
            sys.modules[NAME + suffix] = module


def _name_is_ours() -> bool:
    """Whether `import game` gives our package and nothing else. The project's own `game` is never run to find out."""
    if NAME not in sys.modules:
        found = importlib.util.find_spec(NAME)
        if found is None or found.origin is None or Path(found.origin).resolve().parent != FOLDER:
            return False
    folders = getattr(importlib.import_module(NAME), "__path__", ())
    return [Path(folder).resolve() for folder in folders] == [FOLDER]


def _take(package: str) -> dict[str, ModuleType]:
    """Remove a package and its modules from `sys.modules`. Return them by the rest of their names, such as ".quat"."""
    names = [name for name in sys.modules if name == package or name.startswith(package + ".")]
    return {name.removeprefix(package): sys.modules.pop(name) for name in names}


def _import_ours() -> None:
    specification = importlib.util.spec_from_file_location(NAME, FOLDER / "__init__.py")
    assert specification and specification.loader
    package = importlib.util.module_from_spec(specification)
    sys.modules[NAME] = package
    specification.loader.exec_module(package)
    package.__path__ = [str(FOLDER)]  # without the project's own folder, which game/__init__.py may have added


def _rename_definitions(module: ModuleType, old_name: str, new_name: str) -> None:
    """pickle and typing look a class up by the name of its module, and must not find the project's module instead."""
    for value in vars(module).values():
        if isinstance(value, type | FunctionType) and value.__module__ == old_name:
            value.__module__ = new_name
