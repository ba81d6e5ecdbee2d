import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.formats.errors import InputError
from game.formats.events import ACTIONS, Look, Press, Release, Stick, Teleport, Turn, Zoom
from game.formats.replay import Replay, read_replay, write_replay
from game.vec3 import Vec3

TYPED = """{"version": 1, "seconds": 4, "start": {"position": [1, 2, 3], "yaw_degrees": 45},
 "events": [{"t": 0, "press": "forward"}, {"t": 1, "turn": 90}, {"t": 2, "look": [30, -10]},
            {"t": 3, "release": "forward"}, {"t": 3.5, "teleport": [5, 0, 6]}, {"t": 1, "zoom": -2}]}"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("replays") / "run.json"


def read(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return read_replay(path)


@pytest.mark.parametrize(("text", "encoding"), [(TYPED, "utf-8"), (TYPED.upper(), "utf-16")], ids=["plain", "shouted"])
def test_a_typed_replay(path, text, encoding):
    replay = read(path, text, encoding)
    assert (replay.seconds, replay.start_position, replay.start_yaw_degrees) == (4, Vec3(1, 2, 3), 45)
    assert replay.events == [
        (0, Press("forward")),
        (1, Turn(90)),
        (1, Zoom(-2)),
        (2, Look(30, -10)),
        (3, Release("forward")),
        (3.5, Teleport(Vec3(5, 0, 6))),
    ]


def test_with_no_length_it_ends_a_second_after_the_last_event(path):
    replay = read(path, '{"events": [{"t": 2.5, "turn": 1}, {"t": 1, "turn": 1}]}')
    assert (replay.seconds, replay.start_position, replay.start_yaw_degrees) == (3.5, None, None)


numbers = st.floats(-1e6, 1e6)
points = st.builds(Vec3, numbers, numbers, numbers)
actions = st.sampled_from(ACTIONS)
events = st.one_of(
    st.builds(Press, actions),
    st.builds(Release, actions),
    st.builds(Turn, numbers),
    st.builds(Look, numbers, numbers),
    st.builds(Zoom, numbers),
    st.builds(Stick, st.floats(-1, 1), st.floats(-1, 1)),
    st.builds(Teleport, points),
)
times = st.floats(0, 1000)
settings = st.sampled_from([{}, {"camera": {"half_life": 0.1 + 0.2}}])
replays = st.builds(
    Replay,
    times,
    st.lists(st.tuples(times, events), max_size=4),
    st.none() | points,
    st.none() | numbers,
    settings,
    st.text(),
    st.sampled_from([1, 2]),
)


@given(replays)
def test_what_is_written_reads_back_exactly(path, replay):
    write_replay(path, replay)
    assert read_replay(path) == replay
    assert sum(line.startswith('  {"t": ') for line in path.read_text().splitlines()) == len(replay.events)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("<html>", "not valid JSON at line 1"),
        ("[]", "must be an object"),
        ("{}", 'needs "events"'),
        ('{"version": 4, "novelty": 1}', "version 4 is newer"),
        ('{"version": true}', "version must be the number 1"),
        ('{"evnets": []}', 'Did you mean "events"'),
        ('{"seconds": 1e99}', "seconds: must be a number from 0 to 86400"),
        ('{"seconds": 1, "start": {"position": [0, 1e30, 0]}}', "start: position: must be a number"),
        ('{"seconds": 1, "settings": {"camera": {"distance": 0}}}', "settings: camera.distance: must be"),
        ('{"seconds": 1, "level": 3}', "level: must be text"),
        pytest.param("[" * 200_000, "nested too deeply|not valid JSON", id="deep"),
        pytest.param('{"seconds": ' + "9" * 5000 + "}", "too many digits", id="huge"),
        *(
            ('{"events": [{"t": 0, "turn": 1}, ' + event + "]}", "event 2: " + cause)
            for event, cause in [
                ('{"turn": 1}', "needs a time"),
                ('{"t": 1}', "does nothing"),
                ('{"t": -1, "turn": 1}', "t: must be a number from 0"),
                ('{"t": 1, "turn": NaN}', "turn: must be a number.*NaN"),
                ('{"t": 1, "press": "foward"}', 'press: unknown action "foward". Did you mean "forward"'),
                ('{"t": 1, "press": "\\u001b[2J"}', r'press: unknown action "\\u001b'),
                ('{"t": 1, "press": "jump", "press": "walk"}', '"press" is given twice'),
                ('{"t": 1, "stick": [0, 2]}', "stick: must be a number from -1 to 1"),
                ('{"t": 1, "look": [1]}', r"look: must be a list \[right_degrees, up_degrees\]"),
            ]
        ),
    ],
)
def test_a_mistake_names_the_file_the_place_and_the_cause(path, text, cause):
    with pytest.raises(InputError, match=rf"run\.json: .*({cause})"):
        read(path, text)


def places(value):
    """Every (container, key) in a JSON document."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=4,
)


@given(st.data(), anything)
def test_any_value_anywhere_gives_a_replay_or_our_own_error(path, data, value):
    document = json.loads(TYPED) | {"level": "a", "settings": {"camera": {"collision": True, "distance": 3}}}
    container, key = data.draw(st.sampled_from(list(places(document))))
    container[key] = value
    try:
        assert 0 <= read(path, json.dumps(document)).seconds <= 86400
    except InputError as error:
        assert str(error).startswith(str(path)) and str(error).isprintable()
