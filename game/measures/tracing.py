"""Judging the frames of a run one by one, and collecting the results as a Trace."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from game.maths.transform import Transform
from game.measures.audit import Auditor, Row, Verdict
from game.measures.comfort import FRAMES_PER_PICTURE, Trace
from game.measures.picture import Picture, Spoilers
from game.measures.solids import Solids


class TraceBuilder:
    """Makes the Trace of one run. With no `solids` it is quicker, and every frame counts as clear."""

    def __init__(self, solids: Solids | None) -> None:
        self.rows: list[Row] = []
        self._solids = solids
        self._auditor = Auditor(solids) if solids else None
        self._verdicts: list[Verdict] = []
        self._spoilers: list[Spoilers] = []

    def add(self, row: Row, machines: Sequence[Transform], judges_comfort: bool = True) -> None:
        """Judge the next frame, in which the machines have these poses."""
        verdict = self._auditor.judge(row, machines) if self._auditor else Verdict(True)
        self._verdicts.append(verdict._replace(is_judged=verdict.is_judged and judges_comfort))
        if self._solids and len(self.rows) % FRAMES_PER_PICTURE == 0:
            self._spoilers.append(Picture(self._solids, row, machines).spoilers())
        else:
            self._spoilers.append(Spoilers())
        self.rows.append(row)

    def trace(self) -> Trace:
        """The frames so far."""
        feet = np.array([row.feet for row in self.rows])
        positions = np.array([row.eye for row in self.rows])
        orientations = np.array([row.orientation for row in self.rows])
        judged, clipped, out_of_sight, cropped = np.array(self._verdicts).T
        return Trace(feet, positions, orientations, judged, clipped, out_of_sight, cropped, np.array(self._spoilers))
