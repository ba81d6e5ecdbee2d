"""The camera's rig, built up from a spring arm one rule at a time. Each step keeps the rules of the steps before."""

from __future__ import annotations

import inspect

from game.lessons.kit import Code, Curve, Lesson, Question, Scene, Show
from game.lessons.kit.stage import INKS, draw_rays, draw_ring, from_outside, through_the_lens
from game.lessons.kit.takes import FPS, Frame, frame_at
from game.lessons.kit.trials import ALL_RULES, SPRING_ARM, TRIALS, Trial, results_of
from game.rig.collider import Collider, roll
from game.rig.composer import Composer
from game.rig.damping import Damping
from game.rig.deoccluder import Deoccluder
from game.rig.dodge import Dodge
from game.rig.failsafe import Failsafe
from game.rig.hips import Hips
from game.rig.overlook import Overlook
from game.rig.rules import Rig
from game.rig.sidestep import Sidestep
from game.rig.spring_arm import SpringArm
from game.rig.whiskers import Whiskers

lesson = Lesson(20, "The camera's rig", "From a spring arm to a camera for tight places, one rule at a time.")


def sentence(rule: type) -> str:
    """The first line of the rule's file."""
    name, words = (inspect.getdoc(inspect.getmodule(rule)) or ":").splitlines()[0].split(":", 1)
    return f"{{blue:{name}}}:{words}"


def compare(show: Show, trial: Trial) -> list[tuple[Scene, Frame]]:
    """The player's views over the outside ones, which it returns with their frames. A question shows only the set."""
    moment, gauge = trial.moment, trial.gauge
    takes, (readings, verdicts) = trial.takes(), results_of(trial)
    if not show.revealed:
        through_the_lens(show, moment, takes[0], "What the player sees", "text")
        plan = from_outside(show, moment, takes[0], "blue", "From the side" if moment.is_side_on else "From above")
        plan.radius *= 1.8  # this viewport may be a tall one
        plan.line([(mark.x, mark.y + 0.05, mark.z) for mark in moment.marks], "orange", 3.0, dashed=True)
        plan.label(takes[0][0].view.position, "camera", "blue", side="above")
        return []
    outsides, curves = [], []
    for take, values, title, ink in zip(takes, readings, trial.titles, INKS, strict=True):
        through_the_lens(show, moment, take, title, ink)
        curves.append(Curve(title.lower(), [count / FPS for count in range(len(take))], values, ink))
    for take, verdict, ink in zip(takes, verdicts, INKS, strict=True):
        scene = from_outside(show, moment, take, ink)
        scene.note = verdict
        outsides.append((scene, frame_at(take, show.time)))
    show.plot(gauge.title, curves, "seconds", (0, moment.seconds), (gauge.low, gauge.high), show.time)
    return outsides


def rule_step(
    name: str, heading: str, caption: str, remark: str, code: Code, question: Question | None = None, formula: str = ""
) -> None:
    trial = TRIALS[name]

    @lesson.step(
        heading,
        caption,
        seconds=trial.moment.seconds,
        still=trial.moment.still,
        code=code,
        question=question,
        formula=formula,
    )
    def describe(show: Show) -> None:
        for scene, frame in compare(show, trial)[1:]:
            if name == "sidestep":
                draw_ring(scene, frame)
            elif name in ("whiskers", "deoccluder", "dodge") and show.toggle("Show the rays", name == "whiskers"):
                draw_rays(scene, frame)
        show.note(remark, size=0.9)


rule_step(
    "spring arm",
    "A spring arm stops at the first thing that it meets",
    "Sweep from her neck to where the eye would like to be. Come in at once, and go back out slowly.",
    "The dashed line leads to where the eye would like to be.",
    Code(SpringArm.apply, "self._share = min("),
    Question(
        "She backs toward a wall. What does a camera on a fixed arm show?",
        ["Her back, as before", "The far side of the wall", "Her, from above"],
        answer=1,
        setting="So far the camera knows only the slerp and its distance. It has never heard of walls.",
    ),
    formula="{blue:length} = min(room, wanted)",
)
rule_step(
    "collider",
    "The eye is a ball, and not a point",
    sentence(Collider),
    "A ray finds room for a point. But the picture starts at the near plane, whose corner cuts into the {red:wall}.",
    Code(roll, "scene.sweep("),
    Question(
        "A ray stops the eye just short of a wall. Can the player see into the wall?",
        ["No: the eye is outside it", "Yes, at the side of the picture"],
        answer=1,
        setting="She turns a little, so that the arm meets the wall at a glancing angle.",
    ),
)
rule_step(
    "whiskers",
    "See the corner coming",
    sentence(Whiskers),
    "A {red:red arrow} is a jump in one frame. {yellow:Yellow} rays have met the corner ahead of the arm.",
    Code(Whiskers.apply, "fits = min("),
    Question(
        "The spring arm swings into a corner. How far does the eye jump in one frame?",
        ["About 2 cm", "About 20 cm", "About 2 m"],
        answer=2,
        setting="She turns to her left, and the 4 m arm swings round behind her, at 60 frames a second.",
    ),
)
rule_step(
    "damping",
    "Be slow to go back out",
    sentence(Damping),
    "Whiskers alone lunge into each gap between the piers, and leap out after the last.",
    Code(Damping._length, "< PATIENCE", "return length"),
)
rule_step(
    "deoccluder",
    "Go round, the way that she went",
    sentence(Deoccluder),
    "A damped eye has to travel, and so a wall can catch it. Each cure brings a new fault.",
    Code(Deoccluder.apply, "cost = first"),
    Question(
        "She runs round the end of a wall, and back. Where does a damped eye end up?",
        ["Behind her, as usual", "Stuck behind the wall", "Inside the wall"],
        answer=1,
        setting="The eye no longer jumps. It rolls straight toward its place, and slides along what it meets.",
    ),
)
rule_step(
    "dodge",
    "Duck, and keep the distance",
    sentence(Dodge),
    "Shortening is not the only way to fit. A few degrees lower, the whole arm has room.",
    Code(Dodge._best_bend, "worth |= ", "return max(worth"),
)
rule_step(
    "hips",
    "Look up without lying on the floor",
    sentence(Hips),
    "The mouse looks up, so the arm swings down. The view's direction is the same in both.",
    Code(Hips.apply, "return Arm.of("),
)
rule_step(
    "sidestep",
    "With no room behind her, go round",
    sentence(Sidestep),
    "A ring of rays finds {green:room} and {red:no room}. The rule moves only the goal: the slerp turns.",
    Code(Sidestep._cheapest_turn, "cost = OFF_COST"),
    Question(
        "She backs right up to a wall. Where should the camera go?",
        ["Closer, up to her hat", "Up, to look down on her", "Round to one side", "Through the wall"],
        answer=2,
        setting="The player still needs to see her, and what is round her, with the horizon in view.",
    ),
)
rule_step(
    "overlook",
    "At an edge, look down it",
    sentence(Overlook),
    "Rays go down from where her next strides would land. Like the sidestep, it moves only the goal.",
    Code(Overlook._tilt_for_a_drop, "if pose.grounded", "return AT_A_DROP if ahead"),
)
rule_step(
    "composer",
    "Keep her in the picture",
    sentence(Composer),
    "The slerp turns the view on time, but the walls hold the eye back. Press Z to slow it down.",
    Code(Composer._turn_needed, "return aside"),
)
rule_step(
    "failsafe",
    "When all else fails, cut",
    sentence(Failsafe),
    "There is no way round a shut gate. One cut is better than steering blind.",
    Code(Failsafe.wants_a_cut, "_since_seen *=", ">= LONGEST"),
)

PLACES = {
    "Corner": "whiskers", "Piers": "damping", "Hairpin": "deoccluder", "Roof": "dodge", "Tower": "hips",
    "Wall": "sidestep", "Edge": "overlook", "Passage": "composer", "Gate": "failsafe",
}  # fmt: skip


@lesson.step(
    "The whole rig is a list of rules",
    "Each takes the arm and returns it, and knows nothing of the others. In the game, X shows which one is acting.",
    seconds=4.5,
    still=3.8,
    code=Code(Rig.update, "for rule in", "rule.name"),
)
def all_together(show: Show) -> None:
    trial = TRIALS[PLACES[show.choice("Place", list(PLACES), "Wall")]]
    compare(show, trial._replace(without=SPRING_ARM, with_it=ALL_RULES, titles=("A spring arm", "Every rule")))
