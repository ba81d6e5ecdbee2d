"""Marking many files at once, so that no file's marks depend on the others."""

from __future__ import annotations

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import replace
from queue import SimpleQueue
from threading import Event

from tqdm import tqdm

from game.marking.students import File, Student
from game.student.assignment import Assignment, Result
from game.student.hand_in import OutOfTime, mark_file
from game.student.job import Job
from game.student.launchers import Launcher, new_launcher
from game.student.limits import FIRST_TRY, LAST_TRY, SECOND_TRY

MOST_AT_ONCE = 8  # worker processes


def mark_files(students: list[Student], assignment: Assignment, marks_every_file: bool) -> dict[File, Result]:
    """Mark the students' attempts, or all of their Python files.

    They are first tried on every core. Any that runs out of time is then marked alone, and only that result counts.
    """
    real_paths = {file: os.path.realpath(file.path) for student in students for file in student.python_files}
    jobs = {
        file: _job(file, student, assignment, real_paths)
        for student in students
        for file in student.python_files
        if file.may_be_an_attempt or marks_every_file
    }
    results = _first_tries(jobs)
    slow_files = [file for file in jobs if file not in results]
    with closing(new_launcher()) as launcher:
        for file in tqdm(slow_files, "Marking slow files alone", leave=False, unit="file", disable=None):
            result = mark_file(launcher, replace(jobs[file], limits=SECOND_TRY))
            if result.was_slow_to_load and result.count("wrong", "error") and file.may_be_an_attempt:
                result = mark_file(launcher, replace(jobs[file], limits=LAST_TRY))
            results[file] = result
    return results


def _job(file: File, student: Student, assignment: Assignment, real_paths: dict[File, str]) -> Job:
    # If two files were uploaded under one name, prefer the one in the same folder, and then the later upload.
    helpers = sorted(student.python_files, key=lambda other: other.path.parent == file.path.parent)
    modules = {helper.module: str(helper.path) for helper in helpers}
    own_paths = {real_paths[own] for own in student.python_files}
    classmates = [path for other, path in real_paths.items() if path not in own_paths and not _may_help(other, file)]
    return Job(str(file.path), assignment.name, FIRST_TRY, modules=modules, classmates_files=classmates)


def _may_help(other: File, file: File) -> bool:
    """Whether `other` could be a helper module of `file`, although it is not known to be the same student's.

    In a plain folder nothing says whose it is. It counts as a helper if `file` has answers of its own, and `other`
    has none for the same tasks.
    """
    return not other.label and bool(file.defines) and not file.defines & other.defines


def _first_tries(jobs: dict[File, Job]) -> dict[File, Result]:
    """Return the results of the jobs that finish within the short limits."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    count = min(MOST_AT_ONCE, cores + 1)  # one more, so that a file that waits does not leave a core idle
    cancelled = Event()
    free_launchers: SimpleQueue[Launcher] = SimpleQueue()

    def first_try(job: Job) -> Result | None:
        launcher = free_launchers.get()
        try:
            return mark_file(launcher, job, cancelled)
        except OutOfTime:
            return None
        finally:
            free_launchers.put(launcher)

    with ExitStack() as stack:
        for _ in range(count):
            free_launchers.put(stack.enter_context(closing(new_launcher())))
        pool = stack.enter_context(ThreadPoolExecutor(count))
        stack.callback(cancelled.set)  # after Ctrl-C, this runs before the pool waits for its threads
        results = tqdm(pool.map(first_try, jobs.values()), "Marking", len(jobs), leave=False, unit="file", disable=None)
        return {file: result for file, result in zip(jobs, results, strict=True) if result is not None}
