"""The description of one file to mark, which is sent to a worker process as a line of JSON."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field

from game.student.limits import Limits


@dataclass(frozen=True)
class Job:
    """What a worker process should mark. Every path is absolute."""

    path: str
    assignment: str  # its name
    limits: Limits
    working_folder: str = ""  # if this is "", the worker gets an empty one
    modules: dict[str, str] = field(default_factory=dict)  # the file for each module that has been renamed
    classmates_files: list[str] = field(default_factory=list)  # with symbolic links resolved
    # `mark_file` fills in these two for each worker that it starts.
    tasks: list[str] = field(default_factory=list)
    log: str = ""

    def to_line(self) -> bytes:
        """Encode the job."""
        return json.dumps(asdict(self)).encode() + b"\n"

    @staticmethod
    def from_line(line: bytes) -> Job:
        """Decode what `to_line` wrote."""
        fields = json.loads(line)
        fields["limits"] = Limits(*fields["limits"])
        return Job(**fields)
