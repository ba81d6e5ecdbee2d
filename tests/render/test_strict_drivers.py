"""Every driver gets a picture, at every quality, with each OpenGL call checked."""

import re
from pathlib import Path

import numpy as np
import pytest
from in_a_process import draw
from window_driver import OLD_DRIVER, ROOT

PICTURES = [quality + size for quality in ("low", "medium", "high") for size in ("", ", smaller")]
SOFTWARE = {"LIBGL_ALWAYS_SOFTWARE": "1"}
DRIVERS = {
    "llvmpipe": SOFTWARE,
    "softpipe": {**SOFTWARE, "GALLIUM_DRIVER": "softpipe"},
    "zink": {**SOFTWARE, "GALLIUM_DRIVER": "zink", "MESA_LOADER_DRIVER_OVERRIDE": "zink"},
}
NO_SAMPLES, NO_SHADOWS, NO_BUFFER = "edges are not smoothed", "there are no shadows", "always drawn at full size"


@pytest.fixture(scope="module")
def usual():
    pictures, said = draw("every_quality")
    assert said == "" and pictures["low"].std() > 20
    return pictures["low"]


def assert_all_like(pictures, usual):
    for name in PICTURES:
        assert np.abs(pictures[name] - usual).mean() < 5, name  # another scene differs by 20 or more


@pytest.mark.parametrize("name", DRIVERS)
def test_mesas_three_drivers_draw_the_same(name, usual):
    if name == "zink" and not any(Path("/usr/share/vulkan/icd.d").glob("lvp_*")):
        pytest.skip("zink needs mesa-vulkan-drivers")
    pictures, said = draw("every_quality", driver=DRIVERS[name])
    assert name in pictures["renderer"]
    assert NO_SHADOWS not in said and NO_BUFFER not in said
    assert_all_like(pictures, usual)


@pytest.mark.parametrize(
    ("refused", "missing", "outcomes"),
    [
        ("samples", "", [NO_SAMPLES]),
        ("depth alone", "", [NO_SHADOWS]),
        ("all", "", [NO_SAMPLES, NO_SHADOWS, NO_BUFFER]),
        ("", "-GL_ARB_framebuffer_object", [NO_SAMPLES, NO_SHADOWS, NO_BUFFER]),
        ("vertex arrays", "", []),
    ],
)
def test_what_is_refused_is_done_without_and_said_once(refused, missing, outcomes, usual):
    pictures, said = draw("every_quality", refused, driver={**OLD_DRIVER, "MESA_EXTENSION_OVERRIDE": missing})
    assert_all_like(pictures, usual)
    assert (pictures["low"] == usual).all() == (NO_SHADOWS not in outcomes)
    lines = [line for line in said.splitlines() if "graphics driver refuses" in line]
    assert len(lines) == len(outcomes) and all(outcome in said for outcome in outcomes)


@pytest.mark.parametrize(("mode", "shows"), [("OPAQUE", True), ("MASK", False)])
def test_an_opaque_material_ignores_its_textures_alpha_however_far_off(mode, shows):
    picture, _ = draw("far_texture", mode)
    red = ((picture[..., 0] > 220) & (picture[..., 1] < 60))[:50]  # above her scarf
    assert red.sum() > 500 if shows else not red.any()


def test_the_cache_keeps_no_failed_read_back_and_is_not_shared_between_drivers(tmp_path):
    ((failed, before), (good, first), (_, second), (_, third)), said = draw("cache_use", str(tmp_path))
    assert [first, second, third] == [before + 1, before + 1, before + 2]
    assert np.abs(failed - good).mean() < 0.5
    assert "refuses to read back" in said


def test_no_shader_condition_uses_a_name_that_may_be_undefined():
    """GLSL 1.20 does not read an undefined name as 0, and a strict compiler also evaluates an #elif that it skips."""
    shaders = (ROOT / "game" / "render" / "shaders").iterdir()
    conditions = [line for path in shaders for line in re.findall(r"^\s*#\s*(?:if|elif)\b(.*)", path.read_text(), re.M)]
    assert conditions
    for condition in conditions:
        assert not re.search("[A-Za-z]", re.sub(r"defined\(\w+\)|//.*", "", condition)), condition
