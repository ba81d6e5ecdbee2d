"""The camera assignment, as the checker and class marking see it."""

from game.student.assignment import Assignment
from game.student.camera import CLASS_NAME, NAME, marks
from game.student.camera.scoreboard import scoreboard_and_replay
from game.student.camera.tasks import TASKS

CAMERA = Assignment(
    name=NAME,
    tasks=tuple(TASKS),
    definitions=(CLASS_NAME,),
    prepare=marks.prepare,
    examine=marks.outcomes,
    tally=marks.tally,
    advice=scoreboard_and_replay,
    starter="camera.py",
    own_seconds=10.0,  # judging the scenes at walls usually takes between one and two
)
