"""--doctor on machines that are broken in various ways, and the log of an unexpected error."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from window_driver import OLD_DRIVER

from bootstrap import ROOT, dependencies
from game.app import cli, doctor, error_log, probes
from tools.wheels import SYSTEMS

MAIN = "import sys; from game.app.cli import main; sys.exit(main())"


def examine(*command, **variables):
    """The exit status, and the report."""
    done = subprocess.run([sys.executable, *command], cwd=ROOT, env=os.environ | variables, capture_output=True)
    report = done.stdout.decode(errors="replace")
    assert b"Traceback" not in done.stdout + done.stderr and "\x1b" not in report
    return done.returncode, report


def verdicts(report):
    return {tuple(line.partition(":")[0].split()) for line in report.splitlines() if line[:1] != " "}


def test_a_machine_whose_extras_are_broken_can_run(desktop, tmp_path):
    (tmp_path / "imgui_bundle.py").write_text("raise ImportError('DLL load failed while importing _imgui_bundle')")
    (tmp_path / "meshopt.py").write_text("import os; os._exit(11)")
    variables = desktop.environment | OLD_DRIVER | {"PYTHONPATH": str(tmp_path)}
    status, report = examine("-c", MAIN, "--doctor", **variables)
    assert status == 0, report
    assert verdicts(report) >= {("ok", name) for name in ("Display", "OpenGL", "Game", "Settings", "Saves", "Folder")}
    assert "imgui-bundle does not load" in report and "msvc-runtime" in report
    assert "meshopt does not load: it crashed (status 11)" in report
    assert not (tmp_path / "data").exists(), "it makes nothing"


def test_with_no_packages_and_no_way_to_install_them_it_still_reports(tmp_path):
    project = tmp_path / "project"
    for package in ("bootstrap", "game"):
        shutil.copytree(ROOT / package, project / package)
    for path in [*ROOT.glob("*.py"), ROOT / "pyproject.toml", ROOT / "constraints.txt"]:
        shutil.copy(path, project)
    (project / "venv.py").write_text("raise ImportError")
    status, report = examine("-S", project / "run_demo.py", "--doctor", PYTHONPATH="")
    assert status == 2
    assert verdicts(report) >= {("ok", "Python"), ("FAIL", "Set-up"), ("FAIL", "Packages"), ("ok", "Folder")}
    assert "has no venv module" in report and "not installed: numpy, pillow" in report


def test_a_broken_numpy_is_blamed_and_not_what_needs_it(tmp_path):
    (tmp_path / "numpy.py").write_text("raise OSError('damaged')")
    status, report = examine("-c", MAIN, "--doctor", PYTHONPATH=str(tmp_path))
    assert (status, report.count("does not load")) == (2, 1)
    assert "numpy does not load: OSError: damaged" in report and "Fix: Packages." in report


@pytest.mark.skipif(sys.platform != "linux", reason="it breaks Mesa and X11")
def test_no_display_an_old_driver_and_bad_folders_are_each_named(monkeypatch, tmp_path, capsys):
    (tmp_path / "data").write_text("a file, where the saves' folder should be")
    (tmp_path / "configuration" / "slerpcam").mkdir(parents=True)
    (tmp_path / "configuration" / "slerpcam" / "settings.toml").write_text("[camera")
    monkeypatch.setattr(doctor, "PACKAGES", ())
    for name, value in {"DISPLAY": "", "MESA_GL_VERSION_OVERRIDE": "1.4", "HOME": str(tmp_path)}.items():
        monkeypatch.setenv(name, value)
    assert cli.main(["--doctor"]) == 2
    report = capsys.readouterr().out
    assert verdicts(report) >= {("FAIL", "Display"), ("FAIL", "OpenGL"), ("note", "Settings"), ("note", "Saves")}
    assert "libgl1-mesa-dri" in report and "Fix: Display, OpenGL." in report
    assert "~/configuration/slerpcam/settings.toml" in report, "the home folder's name is the user's"


def test_a_driver_that_draws_wrongly_is_caught():
    no_depth_test = (
        "from game.app import probes, window; opened = window.open_window((8, 8), hidden=True)\n"
        "from OpenGL import GL; GL.glDepthFunc(GL.GL_ALWAYS); window.open_window = lambda *_, **__: opened\n"
        "probes.main('opengl', 'hidden')"
    )
    assert "a trial frame came out wrong" in examine("-c", no_depth_test)[1]


def test_a_library_that_hangs_is_stopped(monkeypatch, tmp_path):
    (tmp_path / "stuck.py").write_text("import time; time.sleep(600)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(probes, "TIME_LIMIT", 0.5)
    assert probes.run("package", "numpy", "stuck") == (False, "it hung, and was stopped after 0.5 s")


@pytest.mark.parametrize(("system", "words"), [("win32", "Remote Desktop"), ("darwin", "macOS 14 or later")])
def test_the_advice_suits_the_system(system, words, monkeypatch, capsys):
    def run(probe, *arguments):
        if "imgui-bundle" in arguments:
            return probes.Result(False, probes.ABSENT)
        return probes.Result(probe not in ("opengl", "sound"), "so")

    monkeypatch.setattr(probes, "run", run)
    monkeypatch.setattr(doctor, "sys", type("sys", (), vars(sys) | {"platform": system}))
    monkeypatch.setattr(doctor.platform, "release", lambda: "22.6.0")
    assert doctor.examine() == 2
    report = capsys.readouterr().out
    assert words in report and "apt-get" not in report


def test_the_doctor_knows_every_dependency_and_which_are_extras():
    wanted = dependencies.requirements(None, SYSTEMS["linux-x64"].markers("3.11"))
    known = {package.name.lower(): package.is_optional for package in doctor.PACKAGES}
    assert known == {dependencies.name_of(each): not dependencies.essential([each]) for each in wanted}


@pytest.mark.parametrize("can_use_the_usual_folder", [True, False])
def test_an_unexpected_error_points_to_the_doctor_and_a_log(can_use_the_usual_folder, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr("game.app.start.play", lambda _: {}["李\x1b"])
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    if not can_use_the_usual_folder:
        (tmp_path / "data").touch()
    assert cli.main(["--headless"]) == 1
    said = capsys.readouterr().err
    assert "KeyError" in said and "--doctor" in said and len(said.splitlines()) == 3
    log = Path(said.partition("the log ")[2].strip()).read_text(encoding="utf-8")
    assert "Traceback" in log and "test_doctor.py" in log and "李" in log
    assert ("KeyError" in (error_log.last_error() or "")) == can_use_the_usual_folder
