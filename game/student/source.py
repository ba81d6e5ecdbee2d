"""Loading a student's file as ordinary Python, and finding which exercises it has written."""

from __future__ import annotations
import __future__

import ast
import difflib
import importlib
import linecache
import os
import sys
from collections.abc import Callable, Collection, Mapping
from functools import partial
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from game.formats.errors import InputError
from game.student.answers import EXERCISES
from game.student.documents import program_in, read_document
from game.student.neighbours import RenamedModules, remember_source
from game.student.runner import Fault, Runner
from game.student.watchdog import AsksForEver, TooSlow

MODULE_NAME = "student_file"  # not "__main__", so that the student's own tests under that guard do not run
SIMILAR_NAME = 0.82  # a name this similar to an exercise's, from 0 to 1, is probably a misspelling
SKIPS_NOTED = 3
# A statement that raises one of these may well run on the student's own computer.
_ERRORS_OF_THIS_COMPUTER = (EOFError, AsksForEver, ImportError)


class StudentFile:
    """A student's Python file, and the exercises that it defines."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        names: Collection[str] = EXERCISES,
        renamed_modules: Mapping[str, str] | None = None,
        classmates_files: Collection[str] = (),
    ) -> None:
        """Read the file, or raise InputError. Nothing is run until `load`.

        `names` are the functions or classes that the file is asked to define. `renamed_modules` gives the file of
        each module that it may import by another name.
        """
        self.data = read_document(Path(path))
        self.path = Path(path).absolute()
        self.classmates_files = frozenset(classmates_files)  # with symbolic links resolved
        self.functions: dict[str, Callable[..., Any]] = {}  # the exercises that are written
        self.stubs: list[str] = []  # the exercises that are defined but empty
        self.namespace: dict[str, Any] = {}  # the file's global variables
        self.notes: list[str] = []  # warnings for the student
        self.printed = ""  # what the file printed while it loaded
        self.is_incomplete = False  # whether a statement or a notebook's cell was skipped
        self.was_slow_to_load = False  # whether a statement was stopped at the time limit
        self.own_error: Fault | None = None  # why the first one was skipped, unless it only needs input() or a module
        self.runner = Runner(self.path)
        self._names = names
        self._neighbours: list[str] = []  # the modules that the file imports from its own folder
        # These two come last, so that a neighbour called random.py can't replace a module that the game imports later.
        self._folder = str(self.path.parent)
        self._finder = RenamedModules(renamed_modules or {})
        sys.path.append(self._folder)
        sys.meta_path.append(self._finder)

    def load(self) -> Fault | None:
        """Run `data` as a new module, skipping any statement at its top level that fails.

        Return a Fault if the file has a syntax error, or if something fails and no exercise is written.
        """
        self._forget()
        self.runner.surroundings.renew_math()
        try:
            program = program_in(self.data, self.path)
        except InputError as error:
            return Fault(str(error).removeprefix(f"{self.path}: "), SyntaxError)
        self.runner.program = program
        self.notes = list(program.notes)
        self.is_incomplete = bool(program.notes)
        if program.notes:
            self.own_error = Fault(program.notes[0], SyntaxError)
        remember_source(str(self.path), program.text)
        tree = self.runner.run(partial(_parse, program.text, str(self.path)), self.runner.statement_seconds)
        if isinstance(tree, Fault):
            return tree
        module = ModuleType(MODULE_NAME)
        module.__file__ = str(self.path)
        sys.modules[MODULE_NAME] = module
        self.namespace = vars(module)
        _let_the_time_limit_through(tree, module)
        faults = self._execute(tree)
        definitions = [node for node in tree.body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
        self._find_functions(tree, [node for node in definitions if isinstance(node, ast.FunctionDef)])
        has_defined_all = all(node.name in self.namespace for node in definitions)
        if faults and faults[-1].error is SystemExit and definitions and has_defined_all:
            place = faults.pop().place or "loading"
            self.notes.append(f"The file calls exit() on {place}. What comes before that is used.")
        return self._account_for(faults)

    def close(self) -> None:
        """Unload the file and its neighbours, and restore the import path."""
        self._forget()
        self.runner.close()
        if self._finder in sys.meta_path:
            sys.meta_path.remove(self._finder)
        indices = [index for index, folder in enumerate(sys.path) if folder == self._folder]
        if indices:
            del sys.path[indices[-1]]  # an earlier copy is not the one that was added here

    def _execute(self, tree: ast.Module) -> list[Fault]:
        """Run the statements one at a time, and return the faults of those that fail."""
        importlib.invalidate_caches()
        known = set(sys.modules)
        # Cached bytecode is dated to the second, and so can hide a quick second save of a neighbour.
        before = sys.dont_write_bytecode
        sys.dont_write_bytecode = True
        faults: list[Fault] = []
        try:
            for statement, code in zip(tree.body, _compile_each(tree, str(self.path)), strict=True):
                if self.was_slow_to_load and not _is_definition(statement):
                    continue  # one time-out is enough to wait for
                fault = self.runner.run(partial(self._run_statement, code, known), self.runner.statement_seconds)
                self.printed += self.runner.printed
                if fault:
                    faults.append(fault)
                    self.was_slow_to_load |= fault.is_time_out
                    if fault.error is SystemExit:
                        break
        finally:
            sys.dont_write_bytecode = before
        return faults

    def _run_statement(self, code: CodeType, known_modules: set[str]) -> None:
        try:
            exec(code, self.namespace)
        finally:
            self.runner.surroundings.repair_numpy()
            self._note_neighbours(set(sys.modules) - known_modules)

    def _note_neighbours(self, names: set[str]) -> None:
        for name in names.difference(self._neighbours):
            filename = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
            if isinstance(filename, str) and (os.path.dirname(filename) == self._folder or name in self._finder.paths):
                self._neighbours.append(name)
                self.runner.own_files.add(filename)

    def _account_for(self, faults: list[Fault]) -> Fault | None:
        """Note the statements that failed. If no exercise is written, return the reason why the file does not run."""
        if not self.functions:
            return faults[0] if faults else self.own_error
        if not faults:
            return None
        self.is_incomplete = True
        if not issubclass(faults[0].error, _ERRORS_OF_THIS_COMPUTER):
            self.own_error = self.own_error or faults[0]
        # After the first, a NameError is usually only about a variable that a skipped statement would have set.
        causes = faults[:1] + [fault for fault in faults[1:] if fault.error is not NameError]
        self.notes[:0] = map(self._note_on, causes[:SKIPS_NOTED])
        return None

    def _note_on(self, fault: Fault) -> str:
        place = fault.place or "a statement"
        if fault.error is SystemExit:
            return f"The file calls exit() on {place}, so nothing after that is used."
        if fault.error is TooSlow:
            return (
                f"Skipped {place}, which takes over {self.runner.statement_seconds:g} s. The rest of the file is used."
            )
        return f"Skipped {place} ({fault.message}). The rest of the file is used."

    def _find_functions(self, tree: ast.Module, definitions: list[ast.FunctionDef]) -> None:
        stub_lines = {node.lineno for node in definitions if _is_stub(node)}
        for name in self._names:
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
                if code and name in EXERCISES:
                    self._note_parameter_order(name, code.co_varnames[: code.co_argcount])
        self._note_misspellings(definitions)

    def _note_replaced_definitions(self, name: str, stub_line: int, definitions: list[ast.FunctionDef]) -> None:
        for node in definitions:
            if node.name == name and not _is_stub(node):
                empty = self.runner.program.place(stub_line)
                written = self.runner.program.place(node.lineno)
                self.notes.append(f"The empty {name} on {empty} replaces yours on {written}. Delete the empty one.")

    def _note_misspellings(self, definitions: list[ast.FunctionDef]) -> None:
        missing = [name for name in self._names if name not in self.functions]
        for node in definitions:
            if node.name not in self._names and not node.name.startswith("_"):
                for name in difflib.get_close_matches(node.name.lower(), missing, n=1, cutoff=SIMILAR_NAME):
                    place = self.runner.program.place(node.lineno)
                    self.notes.append(f"{node.name} on {place} is not an exercise. Did you mean {name}?")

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
        self.printed = ""
        self.is_incomplete = False
        self.was_slow_to_load = False
        self.own_error = None
        self._neighbours = []


def _parse(text: str, filename: str) -> ast.Module:
    tree = ast.parse(text.replace("\0", "\ufffd"), filename)
    compile(tree, filename, "exec", dont_inherit=True)  # this finds more syntax errors, such as a stray `return`
    return tree


def _compile_each(tree: ast.Module, filename: str) -> list[CodeType]:
    """Compile each statement by itself. `from __future__ import annotations` still applies to those after it."""
    codes = []
    flags = 0
    for statement in tree.body:
        code = compile(ast.Module([statement], []), filename, "exec", flags, dont_inherit=True)
        flags |= code.co_flags & __future__.annotations.compiler_flag
        codes.append(code)
    return codes


def _is_definition(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom | ast.Assign)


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
