import pytest

from game.formats.errors import InputError
from game.formats.overrides import apply_assignment, apply_settings_file, apply_values, as_values
from game.settings import Settings


def test_assignments_in_any_letter_case():
    settings = Settings()
    for text in ("Camera.Half-Life = 0.3", "CONTROLS.SCHEME='Modern'", "camera.collision=Off", "controls.invert_y=1"):
        apply_assignment(settings, text)
    assert settings.camera.half_life == 0.3
    assert settings.controls.scheme == "modern"
    assert settings.camera.collision is False
    assert settings.controls.invert_y is True


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("camera.half_life", "KEY=VALUE"),
        ("camera.halflife=1", 'Did you mean "camera.half_life"'),
        ("distance=3", 'Did you mean "camera.distance"'),
        ("camera=3", "is a section"),
        ("zzz=3", "Use one of: camera"),
        *(
            (f"camera.half_life={value}", "camera.half_life: must be a number from 0 to 60")
            for value in ("-1", "61", "nan", "inf", "", "0,3", "true")
        ),
        ("camera.collision=maybe", "true or false"),
        ("controls.scheme=modren", 'Did you mean "modern"'),
    ],
)
def test_a_mistake_says_how_to_mend_it(text, cause):
    with pytest.raises(InputError, match=cause):
        apply_assignment(Settings(), text)


def test_values_carry_every_setting_across():
    changed, fresh = Settings(), Settings()
    changed.camera.distance = 7.25
    changed.controls.invert_y = True
    apply_values(fresh, as_values(changed), "test")
    assert fresh == changed != Settings()


def test_one_mistake_applies_nothing():
    settings = Settings()
    with pytest.raises(InputError, match=r"^mine: camera\.height"):
        apply_values(settings, {"camera": {"distance": 9, "height": True}}, "mine")
    assert settings == Settings()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_settings_file_changes_only_what_it_names(tmp_path, encoding):
    path = tmp_path / "mine.toml"
    path.write_bytes("# café\r\nVersion = 1\r\n[Camera]\r\nDISTANCE = 6\r\n".encode(encoding))
    settings, expected = Settings(), Settings()
    settings.camera.height = expected.camera.height = 1.0
    expected.camera.distance = 6.0
    apply_settings_file(settings, path)
    assert settings == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("version = 2\nnovelty = 1", "version 2 is newer"),
        ("[camera\n", "not valid TOML.*line 1"),
        ("[camera]\ndistance = nan", "from 0.5 to 30"),
        ("[camera]\ndistance = 2020-01-01", "from 0.5 to 30"),
        ("[camera.distance]\nx = 1", "from 0.5 to 30"),
        ("[camera]\ndistance = 3\nDistance = 4", "twice"),
        pytest.param("camera.distance = 0x" + "f" * 5000, "from 0.5 to 30", id="huge"),
        pytest.param("a = " + "[" * 5000, "nested too deeply|not valid TOML", id="deep"),
    ],
)
def test_a_broken_file_is_named(tmp_path, text, cause):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(InputError, match=rf"mine\.toml: .*({cause})"):
        apply_settings_file(Settings(), tmp_path / "mine.toml")
