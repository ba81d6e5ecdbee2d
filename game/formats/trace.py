"""Writes traces: CSV files with one row for each drawn frame. docs/formats.md describes the columns."""

from __future__ import annotations

import codecs
import csv
import os
from collections.abc import Iterable
from contextlib import ExitStack
from types import TracebackType
from typing import Self

from game.formats.output import atomic_write

_HEADER = "time,x,y,z,qx,qy,qz,qw,state,cam_x,cam_y,cam_z,cam_qx,cam_qy,cam_qz,cam_qw,fov_y_degrees,near,camera"


class TraceWriter:
    """A context manager that writes a trace. The file appears when the block ends without an exception."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = path
        self._output = ExitStack()

    def __enter__(self) -> Self:
        file = self._output.enter_context(atomic_write(self._path))
        self._rows = csv.writer(codecs.getwriter("utf-8")(file, "replace"), lineterminator="\n")
        self._rows.writerow(_HEADER.split(","))
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self._output.__exit__(kind, error, traceback)

    def write(
        self,
        time: float,
        position: Iterable[float],
        facing: Iterable[float],
        state: str,
        camera_position: Iterable[float],
        camera_orientation: Iterable[float],
        fov_y_degrees: float,
        near: float,
        camera_name: str,
    ) -> None:
        """Add a row. `time` is in seconds, positions and `near` are in metres, and quaternions are (x, y, z, w)."""
        character = map(float, (time, *position, *facing))
        camera = map(float, (*camera_position, *camera_orientation, fov_y_degrees, near))
        self._rows.writerow((*character, state, *camera, camera_name))
