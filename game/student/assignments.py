"""The assignments that can be marked."""

from game.student.answers import EXERCISES
from game.student.assignment import Assignment
from game.student.explanation import advice, outcomes, tally
from game.student.verdicts import prepare_answers

FUNCTIONS = Assignment(
    name="functions",
    tasks=tuple(EXERCISES),
    definitions=tuple(EXERCISES),
    prepare=prepare_answers,
    examine=outcomes,
    tally=tally,
    advice=advice,
)

ASSIGNMENTS = {FUNCTIONS.name: FUNCTIONS}
