"""The camera's rig, built up from a spring arm one stage at a time. Each step keeps the stages of the steps before."""

from __future__ import annotations

import inspect

from game.lessons.kit import Code, Curve, Lesson, Question, Scene, Show
from game.lessons.kit.stage import INKS, draw_rays, draw_ring, from_outside, through_the_lens
from game.lessons.kit.takes import FPS, Frame, frame_at
from game.lessons.kit.trials import ALL_STAGES, SPRING_ARM, TRIALS, Trial, results_of
from game.rig.heading.overlook import Overlook
from game.rig.heading.sidestep import Sidestep
from game.rig.rig import Rig
from game.rig.stages import composer, deoccluder, whiskers
from game.rig.stages.collider import Collider, slide
from game.rig.stages.damping import Damping
from game.rig.stages.dodge import Dodge
from game.rig.stages.failsafe import Failsafe
from game.rig.stages.hips import Hips
from game.rig.stages.spring_arm import SpringArm

lesson = Lesson(20, "The camera's rig", "From a spring arm to a camera for tight places, one stage at a time.")


def summary_of(part: type) -> str:
    """The first line of the file that defines a part of the camera. It reads "Name: what it does"."""
    docstring = inspect.getdoc(inspect.getmodule(part)) or ":"
    name, sentence = docstring.splitlines()[0].split(":", 1)
    return f"{{blue:{name}}}:{sentence}"


def compare(show: Show, trial: Trial) -> list[tuple[Scene, Frame]]:
    """Draw the player's views above the outside views, and return the latter. A question shows only the setting."""
    moment = trial.moment
    gauge = trial.gauge
    takes = trial.takes()
    readings, verdicts = results_of(trial)
    if not show.revealed:
        through_the_lens(show, moment, takes[0], "What the player sees", "text")
        plan = from_outside(show, moment, takes[0], "blue", "From the side" if moment.is_side_on else "From above")
        plan.radius *= 1.8  # this viewport may be a tall one
        plan.line([(mark.x, mark.y + 0.05, mark.z) for mark in moment.marks], "orange", 3.0, dashed=True)
        plan.label(takes[0][0].view.position, "camera", "blue", side="above")
        return []
    curves = []
    for take, values, title, ink in zip(takes, readings, trial.titles, INKS, strict=True):
        through_the_lens(show, moment, take, title, ink)
        curves.append(Curve(title.lower(), [count / FPS for count in range(len(take))], values, ink))
    outsides = []
    for take, verdict, ink in zip(takes, verdicts, INKS, strict=True):
        scene = from_outside(show, moment, take, ink)
        scene.note = verdict
        outsides.append((scene, frame_at(take, show.time)))
    show.plot(gauge.title, curves, "seconds", (0, moment.seconds), (gauge.low, gauge.high), show.time)
    return outsides


def add_step(
    name: str, heading: str, caption: str, remark: str, code: Code, question: Question | None = None, formula: str = ""
) -> None:
    """Add the step that shows the trial of this name."""
    trial = TRIALS[name]

    @lesson.step(
        heading,
        caption,
        seconds=trial.moment.seconds,
        still=trial.moment.still,
        code=code,
        question=question,
        formula=formula,
        needs=["slerp", "follow camera"],
    )
    def describe(show: Show) -> None:
        outside_views = compare(show, trial)
        for scene, frame in outside_views[1:]:  # only the take with the new part
            if name == "sidestep":
                draw_ring(scene, frame)
            elif name in ("whiskers", "deoccluder", "dodge") and show.toggle("Show the rays", name == "whiskers"):
                draw_rays(scene, frame)
        show.note(remark, size=0.9)


add_step(
    "spring arm",
    "A spring arm stops at the first thing that it meets",
    "Sweep a sphere from the neck to the camera's ideal position. Shorten the arm at once, and lengthen it slowly.",
    "The dashed line leads to the camera's ideal position.",
    Code(SpringArm.apply, "self._fraction = min("),
    Question(
        "The character backs toward a wall. What does a camera on a fixed arm show?",
        ["The character's back, as before", "The far side of the wall", "The character, from above"],
        answer=1,
        setting="So far the camera knows only the slerp and its distance. It ignores walls.",
    ),
    formula="{blue:length} = min(room, wanted)",
)
add_step(
    "collider",
    "The camera is a sphere, not a point",
    summary_of(Collider),
    "A ray finds room for a point. But the picture starts at the near plane, whose corner cuts into the {red:wall}.",
    Code(slide, "scene.sweep("),
    Question(
        "A ray stops the camera just short of a wall. Can the player see into the wall?",
        ["No: the camera is outside it", "Yes, at the side of the picture"],
        answer=1,
        setting="The character turns a little, so that the arm meets the wall at a glancing angle.",
    ),
)
add_step(
    "whiskers",
    "See the corner coming",
    summary_of(whiskers.Whiskers),
    "A {red:red arrow} is a jump in one frame. {yellow:Yellow} rays have met the corner ahead of the arm.",
    Code(whiskers._longest_safe_length, "by_gliding = min("),
    Question(
        "The spring arm swings into a corner. How far does the camera jump in one frame?",
        ["About 2 cm", "About 20 cm", "About 2 m"],
        answer=2,
        setting="The character turns left, and the 4 m arm swings around behind it, at 60 frames a second.",
    ),
)
add_step(
    "damping",
    "Be slow to go back out",
    summary_of(Damping),
    "With whiskers alone, the camera rushes out into each gap between the piers, and jumps out after the last.",
    Code(Damping._damped_length, "< PATIENCE", "return length"),
)
add_step(
    "deoccluder",
    "Go around an obstacle",
    summary_of(deoccluder.Deoccluder),
    "A damped camera has to travel, so it can get stuck behind a wall. Each fix can cause a new fault.",
    Code(deoccluder._costs, "cost: Array = first_leg"),
    Question(
        "The character runs around the end of a wall, and back. Where does a damped camera end up?",
        ["Behind the character, as usual", "Stuck behind the wall", "Inside the wall"],
        answer=1,
        setting="The camera no longer jumps. It moves straight toward its destination, and slides along what it meets.",
    ),
)
add_step(
    "dodge",
    "Duck, and keep the distance",
    summary_of(Dodge),
    "A few degrees lower, the whole arm has room. A bend to the side moves the camera away from a wall.",
    Code(Dodge._best_bend, "costs = flaws_of(", "return bends["),
)
add_step(
    "hips",
    "Look up without lying on the floor",
    summary_of(Hips),
    "The mouse looks up, so the arm swings down. The view's direction is the same in both.",
    Code(Hips.apply, "raised = Arm.of("),
)
add_step(
    "sidestep",
    "With no room behind the character, go around",
    summary_of(Sidestep),
    "A ring of rays finds {green:room} and {red:no room}. The sidestep moves only the goal, and the slerp follows.",
    Code(Sidestep._cheapest_rotation, "cost = OFF_CENTRE_COST", "cost += WALL_COST"),
    Question(
        "The character backs right up to a wall. Where should the camera go?",
        ["Closer, up to the hat", "Up, to look down", "Around to one side", "Through the wall"],
        answer=2,
        setting="The player still needs to see the character and its surroundings, with the horizon in view.",
    ),
)
add_step(
    "overlook",
    "At an edge, look down it",
    summary_of(Overlook),
    "Rays go down from where the next strides would land. Like the sidestep, it moves only the goal.",
    Code(Overlook._tilt_for_a_drop, "if pose.grounded", "return TILT_AT_A_DROP if is_at"),
)
add_step(
    "composer",
    "Keep the character in the picture",
    summary_of(composer.Composer),
    "The slerp rotates the camera on time, but the walls hold its position back. Press Z to slow it down.",
    Code(composer._correction_needed, "yaw = aside"),
)
add_step(
    "failsafe",
    "When all else fails, cut",
    summary_of(Failsafe),
    "There is no way around a closed gate. One cut is better than steering blind.",
    Code(Failsafe.apply, ">= LONGEST_UNSEEN", "needs_a_cut=True"),
)

PLACES = {
    "Corner": "whiskers", "Piers": "damping", "Hairpin": "deoccluder", "Roof": "dodge", "Tower": "hips",
    "Wall": "sidestep", "Edge": "overlook", "Passage": "composer", "Gate": "failsafe",
}  # fmt: skip


@lesson.step(
    "The whole rig is a list of stages",
    "Each takes a placement and returns one, and knows nothing of the others. In the game, X shows which is acting.",
    seconds=4.5,
    still=3.8,
    code=Code(Rig._run_stages, "for stage in", "placement = adjusted"),
    needs=["follow camera"],
)
def all_together(show: Show) -> None:
    """Add the step that shows the trial of this name."""
    trial = TRIALS[PLACES[show.choice("Place", list(PLACES), "Wall")]]
    compare(show, trial._replace(without=SPRING_ARM, with_it=ALL_STAGES, titles=("A spring arm", "Every stage")))
