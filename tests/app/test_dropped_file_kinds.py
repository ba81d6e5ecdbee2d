import numpy as np
import pytest

from benchmarks.shapes import box, floor, primitive_of
from game.app.file_kinds import likely_kinds
from game.formats.gltf.model import Animation, Channel, Lens, Model, Node, Skin


def kinds(*scenery, figure=0.0, filmed=False, turns=False, up=(0, 0, 0, 1)):
    nodes = [Node(camera=Lens(1.0)), Node(mesh=[primitive_of(*scenery)] if scenery else [], rotation=up)]
    if figure:
        body = primitive_of(box((0, 0, 0), (figure / 3, figure, figure / 6)))
        body.joints, body.weights = np.zeros((len(body.positions), 1), int), np.ones((len(body.positions), 1))
        nodes += [Node(), Node(mesh=[body], skin=Skin([2], np.eye(4)[None]))]
    channels = [Channel(i, "translation", np.arange(2.0), np.eye(3)[:2]) for i, on in enumerate((filmed, turns)) if on]
    return likely_kinds(Model(nodes, [Animation("", channels)]))


STREET = floor(40), box((5, 0, 5), (15, 9, 15))
ROOM = box((-2, -0.2, -2), (2, 0, 2)), box((-2, 0, 1.8), (2, 2.6, 2)), box((-2, 2.6, -2), (2, 2.8, 2))


@pytest.mark.parametrize(
    ("scenery", "more"),
    [
        (STREET, {"figure": 1.7}),
        (STREET, {"filmed": True}),
        (STREET, {"up": (0.5**0.5, 0, 0, 0.5**0.5)}),
        (ROOM, {}),
        (ROOM, {"filmed": True}),
    ],
)
def test_places_are_levels(scenery, more):
    assert kinds(*scenery, **more) == ["level"]


@pytest.mark.parametrize("unit", [1, 100])
def test_a_figure_with_a_prop_or_a_plinth_is_a_character_in_any_units(unit):
    sword, plinth = box((0, 0, 0), (0.1, 1, 0.1)), box((-0.5, -0.1, -0.5), (0.5, 0, 0.5))
    for thing in (sword, plinth):
        assert kinds(np.multiply(thing, unit), figure=1.8 * unit) == ["character"]
    assert kinds(np.multiply(box((0, 0, 0), (0.6, 1.8, 0.4)), unit), turns=True) == ["character"]


def test_a_camera_alone_is_a_cinematic():
    assert kinds(filmed=True) == ["cinematic"]


def test_unclear_files_offer_a_choice():
    assert kinds(box((-9, -0.1, -9), (9, 0, 9)), figure=1.8) == ["character", "level"]
    assert kinds(*np.multiply(ROOM, 0.1)) == ["level", "character"]
    assert kinds(*STREET, turns=True) == ["character", "level"]
    assert kinds(box((0, 0, 0), (1, 2, 1)), filmed=True) == ["cinematic", "character"]
