"""Loading a student's file as ordinary Python, and finding which exercises it has written."""

from __future__ import annotations

import ast
import difflib
import importlib
import importlib.util
import linecache
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from game.formats.text import decode_text, read_bytes
from game.student.answers import EXERCISES
from game.student.runner import Fault, Runner
from game.student.watchdog import TooSlow

MODULE_NAME = "student_file"  # not "__main__", so the file's own trials under that guard are left out
LARGEST_FILE = 2**20
LOAD_SECONDS = 5.0


class StudentFile:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        """A file that cannot be read raises InputError. Nothing is run until `load`."""
        self.data = read_bytes(path, LARGEST_FILE)
        self.path = Path(path).absolute()
        self.functions: dict[str, Callable[..., Any]] = {}
        self.stubs: list[str] = []
        self.namespace: dict[str, Any] = {}
        self.notes: list[str] = []
        self.runner = Runner(self.path)
        self._neighbours: list[str] = []
        # Last in the path, so that a neighbour called random.py can't replace a module that the game imports later.
        self._folder = str(self.path.parent)
        sys.path.append(self._folder)

    def load(self) -> Fault | None:
        """Run `data` afresh. After a Fault there are no functions."""
        self._forget()
        self.runner.renew_math()
        text = _decode(self.data)
        linecache.cache[str(self.path)] = (len(text), None, [line + "\n" for line in text.split("\n")], str(self.path))
        tree = self.runner.run(lambda: ast.parse(text.replace("\0", "\ufffd"), str(self.path)), LOAD_SECONDS)
        if isinstance(tree, Fault):
            return tree
        module = sys.modules[MODULE_NAME] = ModuleType(MODULE_NAME)
        module.__file__, self.namespace = str(self.path), vars(module)
        _let_the_time_limit_through(tree, module)
        fault = self._execute(tree, module)
        definitions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
        has_defined_all = definitions and all(hasattr(module, node.name) for node in definitions)
        if fault and fault.error is SystemExit and has_defined_all:
            self.notes.append(f"The file calls exit() on {fault.place or 'loading'}. What comes before that is used.")
        elif fault:
            return fault
        self._find_functions(tree, definitions)
        return None

    def close(self) -> None:
        self._forget()
        self.runner.close()
        if self._folder in sys.path:
            del sys.path[len(sys.path) - 1 - sys.path[::-1].index(self._folder)]

    def _execute(self, tree: ast.Module, module: ModuleType) -> Fault | None:
        def work() -> None:
            try:
                exec(compile(tree, str(self.path), "exec", dont_inherit=True), vars(module))
            finally:
                self._note_neighbours(set(sys.modules) - known)

        importlib.invalidate_caches()
        known = set(sys.modules)
        # Cached bytecode is dated to the second, and so can hide a quick second save of a neighbour.
        before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        try:
            return self.runner.run(work, LOAD_SECONDS)
        finally:
            sys.dont_write_bytecode = before

    def _note_neighbours(self, names: set[str]) -> None:
        for name in names:
            filename = getattr(sys.modules.get(name), "__file__", None)
            if isinstance(filename, str) and Path(filename).parent == self.path.parent:
                self._neighbours.append(name)
                self.runner.own_files.add(filename)

    def _find_functions(self, tree: ast.Module, definitions: list[ast.FunctionDef]) -> None:
        stub_lines = {node.lineno for node in definitions if _is_stub(node)}
        for name in EXERCISES:
            function = self.namespace.get(name)
            code = getattr(function, "__code__", None)
            if not callable(function) or (_is_from_a_library(function) and not _names(tree, name)):
                continue
            if code and code.co_filename == str(self.path) and code.co_firstlineno in stub_lines:
                self.stubs.append(name)
                hidden = [node.lineno for node in definitions if node.name == name and not _is_stub(node)]
                self.notes += [f"The empty {name} on line {code.co_firstlineno} replaces yours on line {line}. "
                               "Delete the empty one." for line in hidden]  # fmt: skip
            else:
                self.functions[name] = function
                self._note_parameters(name, code.co_varnames[: code.co_argcount] if code else ())
        missing = [name for name in EXERCISES if name not in self.functions]
        for node in definitions:
            if node.name not in EXERCISES and not node.name.startswith("_"):
                for name in difflib.get_close_matches(node.name.lower(), missing, n=1, cutoff=0.82):
                    self.notes.append(f"{node.name} on line {node.lineno} is not an exercise. Did you mean {name}?")

    def _note_parameters(self, name: str, theirs: tuple[str, ...]) -> None:
        ours = EXERCISES[name].parameters
        if theirs != ours and sorted(theirs) == sorted(ours):
            self.notes.append(f"{name} is given its arguments in the order {', '.join(ours)}.")

    def _forget(self) -> None:
        for name in (MODULE_NAME, *self._neighbours):
            sys.modules.pop(name, None)
        for filename in self.runner.own_files:
            linecache.cache.pop(filename, None)
        self.functions, self.stubs, self.notes, self._neighbours = {}, [], [], []


def _decode(data: bytes) -> str:
    """As Python would, with its `coding:` comment; failing that, however an editor saved it."""
    try:
        return decode_text(data) if b"\0" in data else importlib.util.decode_source(data)
    except (SyntaxError, UnicodeError, LookupError):
        return decode_text(data)


def _let_the_time_limit_through(tree: ast.Module, module: ModuleType) -> None:
    """A bare `except:` inside an endless loop would catch TooSlow and carry on, so each `try` passes it on first."""
    vars(module)["__too_slow__"] = TooSlow
    for node in ast.walk(tree):
        if isinstance(node, ast.Try) and node.handlers:
            handler = ast.ExceptHandler(ast.Name("__too_slow__", ast.Load()), None, [ast.Raise(None, None)])
            node.handlers.insert(0, ast.fix_missing_locations(ast.copy_location(handler, node.handlers[0])))


def _is_from_a_library(function: object) -> bool:
    """`from game.quat import *` and `from numpy import *` bring in names that the student did not ask for."""
    return getattr(function, "__module__", None) in ("game.quat", "numpy") or type(function).__module__ == "numpy"


def _names(tree: ast.Module, name: str) -> bool:
    """Whether the file imports that very name, or assigns to it."""
    return any(
        (isinstance(node, ast.alias) and (node.asname or node.name) == name)
        or (isinstance(node, ast.Name) and node.id == name and isinstance(node.ctx, ast.Store))
        for node in ast.walk(tree)
    )


def _is_stub(definition: ast.FunctionDef) -> bool:
    """Whether it holds only a docstring, `pass`, `...` or `raise NotImplementedError`."""
    return all(
        isinstance(node, ast.Pass)
        or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
        or ast.unparse(node).startswith("raise NotImplementedError")
        for node in definition.body
    )
