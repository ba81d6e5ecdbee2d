"""Fixtures for every test, and the rules that mark tests as `window` or `slow`. `--quick` runs the others."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from window_driver import open_desktop

# The same examples on every run, and no limit that depends on the machine's speed.
settings.register_profile(
    "repeatable", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")

# Patterns for the files in tests/ that get each mark. A single test can also be marked, as in `@pytest.mark.slow`.
MARKED_FILES = {
    # These need a display or OpenGL. So does any test that uses the `desktop` fixture.
    "window": (
        "window/*",
        "test_*_window.py",
        "test_*_pictures.py",
        "app/test_stickers.py",
        "lessons/test_handout.py",
        "render/test_dissolve.py",
        "render/test_hidden_window_stand_in.py",
        "render/test_opengl_matrices.py",
        "render/test_short_cuts.py",
        "render/test_strict_drivers.py",
        "release/test_release_command_line.py",
        "release/test_second_release.py",
        "setup/test_doctor.py",
        "setup/test_installed_game.py",
    ),
    # Each of these files takes more than about two seconds. Most play long replays or start other processes.
    "slow": (
        "benchmarks/*",
        "marking/*",
        "release/*",
        "setup/*",
        "student/*",
        "temple/*",
        "animation/test_clip_files.py",
        "animation/test_explorer_moves.py",
        "animation/test_retargeting.py",
        "app/test_command_line.py",
        "app/test_xray_and_rewind.py",
        "camera/test_camera_course.py",
        "camera/test_other_cameras.py",
        "camera/test_reported_faults.py",
        "camera/test_tight_places.py",
        "crypt/test_crypt_walkthrough.py",
        "devices/test_sound_*.py",
        "formats/test_mutated_files.py",
        "formats/test_replay_files.py",
        "gltf/test_gltf_refusals.py",
        "gltf/test_gltf_samples.py",
        "lessons/test_camera_rig_lesson.py",
        "lessons/test_lesson_course.py",
        "library/test_own_game_names.py",
        "play/test_jumps_and_ledges.py",
        "play/test_machinery_and_quest.py",
        "play/test_on_foot.py",
        "play/test_soak.py",
    ),
}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests that are marked slow or window")


@pytest.hookimpl(tryfirst=True)  # the marks must be in place before pytest selects tests for its -m option
def pytest_collection_modifyitems(config, items):
    for item in items:
        for mark, patterns in MARKED_FILES.items():
            if any(item.path.match(pattern) for pattern in patterns):
                item.add_marker(mark)
        if "desktop" in item.fixturenames:
            item.add_marker("window")
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if not _is_quick(item)])
        items[:] = [item for item in items if _is_quick(item)]


def _is_quick(item):
    return not any(item.get_closest_marker(mark) for mark in MARKED_FILES)


@pytest.fixture(scope="session")
def gltf_samples():
    """A folder of other people's glTF files, which are not part of the repository."""
    folder = os.environ.get("GLTF_SAMPLES")
    if not folder:
        pytest.skip("set GLTF_SAMPLES to a folder of sample glTF files")
    assert Path(folder).is_dir(), f"GLTF_SAMPLES is {folder}, which is not a folder"
    return Path(folder).resolve()


@pytest.fixture
def desktop(tmp_path):
    """A virtual screen. `with desktop.start(*options) as running:` plays the game on it."""
    with open_desktop(tmp_path / "configuration") as opened:
        yield opened


@pytest.fixture(autouse=True)
def _nobodys_settings(tmp_path, monkeypatch):
    """No test may read or write the settings or the saved games of the person who runs it."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "configuration"))


@pytest.fixture(autouse=True, scope="session")
def _nobodys_cache(tmp_path_factory):
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))
