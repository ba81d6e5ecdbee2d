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

MODULE_NAME = "student_file"  # not "__main__", so that the student's own tests under that guard do not run
LARGEST_FILE = 2**20  # bytes
LOAD_SECONDS = 5.0
SIMILAR_NAME = 0.82  # a name this similar to an exercise's, from 0 to 1, is probably a misspelling


class StudentFile:
    """A student's Python file, and the exercises that it defines."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        """Read the file, or raise InputError. Nothing is run until `load`."""
        self.data = read_bytes(path, LARGEST_FILE)
        self.path = Path(path).absolute()
        self.functions: dict[str, Callable[..., Any]] = {}  # the exercises that are written
        self.stubs: list[str] = []  # the exercises that are defined but empty
        self.namespace: dict[str, Any] = {}  # the file's global variables
        self.notes: list[str] = []  # warnings for the student
        self.runner = Runner(self.path)
        self._neighbours: list[str] = []  # the modules that the file imports from its own folder
        # Last in the path, so that a neighbour called random.py can't replace a module that the game imports later.
        self._folder = str(self.path.parent)
        sys.path.append(self._folder)

    def load(self) -> Fault | None:
        """Run `data` as a new module. If that fails, return the Fault and leave `functions` empty."""
        self._forget()
        self.runner.renew_math()
        text = _decode(self.data)
        filename = str(self.path)
        # Error messages must quote the text that ran, even if the file on disk has changed since.
        lines = [line + "\n" for line in text.split("\n")]
        linecache.cache[filename] = (len(text), None, lines, filename)
        tree = self.runner.run(lambda: ast.parse(text.replace("\0", "\ufffd"), filename), LOAD_SECONDS)
        if isinstance(tree, Fault):
            return tree
        module = ModuleType(MODULE_NAME)
        module.__file__ = filename
        sys.modules[MODULE_NAME] = module
        self.namespace = vars(module)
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
        """Unload the file and its neighbours, and restore the import path."""
        self._forget()
        self.runner.close()
        indices = [index for index, folder in enumerate(sys.path) if folder == self._folder]
        if indices:
            del sys.path[indices[-1]]  # an earlier copy is not the one that was added here

    def _execute(self, tree: ast.Module, module: ModuleType) -> Fault | None:
        def work() -> None:
            try:
                exec(compile(tree, str(self.path), "exec", dont_inherit=True), vars(module))
            finally:
                self._note_neighbours(set(sys.modules) - known)

        importlib.invalidate_caches()
        known = set(sys.modules)
        # Cached bytecode is dated to the second, and so can hide a quick second save of a neighbour.
        before = sys.dont_write_bytecode
        sys.dont_write_bytecode = True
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
            if not callable(function):
                continue
            if _is_from_a_library(function) and not _is_bound_explicitly(tree, name):
                continue
            code = getattr(function, "__code__", None)
            if code and code.co_filename == str(self.path) and code.co_firstlineno in stub_lines:
                self.stubs.append(name)
                self._note_replaced_definitions(name, code.co_firstlineno, definitions)
            else:
                self.functions[name] = function
                if code:
                    self._note_parameter_order(name, code.co_varnames[: code.co_argcount])
        self._note_misspellings(definitions)

    def _note_replaced_definitions(self, name: str, stub_line: int, definitions: list[ast.FunctionDef]) -> None:
        for node in definitions:
            if node.name == name and not _is_stub(node):
                self.notes.append(
                    f"The empty {name} on line {stub_line} replaces yours on line {node.lineno}. Delete the empty one."
                )

    def _note_misspellings(self, definitions: list[ast.FunctionDef]) -> None:
        missing = [name for name in EXERCISES if name not in self.functions]
        for node in definitions:
            if node.name not in EXERCISES and not node.name.startswith("_"):
                for name in difflib.get_close_matches(node.name.lower(), missing, n=1, cutoff=SIMILAR_NAME):
                    self.notes.append(f"{node.name} on line {node.lineno} is not an exercise. Did you mean {name}?")

    def _note_parameter_order(self, name: str, parameters: tuple[str, ...]) -> None:
        expected = EXERCISES[name].parameters
        if parameters != expected and sorted(parameters) == sorted(expected):
            self.notes.append(f"{name} is given its arguments in the order {', '.join(expected)}.")

    def _forget(self) -> None:
        for name in (MODULE_NAME, *self._neighbours):
            sys.modules.pop(name, None)
        for filename in self.runner.own_files:
            linecache.cache.pop(filename, None)
        self.functions = {}
        self.stubs = []
        self.notes = []
        self._neighbours = []


def _decode(data: bytes) -> str:
    """Decode source as Python would, using its `coding:` comment. If that fails, detect the encoding."""
    try:
        return decode_text(data) if b"\0" in data else importlib.util.decode_source(data)
    except (SyntaxError, UnicodeError, LookupError):
        return decode_text(data)


def _let_the_time_limit_through(tree: ast.Module, module: ModuleType) -> None:
    """Insert `except TooSlow: raise` as the first handler of every `try` statement.

    Otherwise a bare `except:` inside an endless loop would catch TooSlow, and the loop would continue.
    """
    vars(module)["__too_slow__"] = TooSlow
    for node in ast.walk(tree):
        if isinstance(node, ast.Try) and node.handlers:
            handler = ast.ExceptHandler(ast.Name("__too_slow__", ast.Load()), None, [ast.Raise(None, None)])
            node.handlers.insert(0, ast.fix_missing_locations(ast.copy_location(handler, node.handlers[0])))


def _is_from_a_library(function: object) -> bool:
    """Whether `from game.quat import *` or `from numpy import *` could have supplied this function."""
    return getattr(function, "__module__", None) in ("game.quat", "numpy") or type(function).__module__ == "numpy"


def _is_bound_explicitly(tree: ast.Module, name: str) -> bool:
    """Whether the file imports `name` by name, or assigns to it."""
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
