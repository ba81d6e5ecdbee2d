import os
import shutil
import subprocess
import sys

import pytest

from tools import desktop

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs a virtual display")


@pytest.fixture
def apt_log(tmp_path, monkeypatch):
    """A machine whose only program is an apt-get that notes its arguments."""
    (tmp_path / "apt-get").write_text(f'#!/bin/sh\necho "$@" >> "{tmp_path}/log"\n')
    (tmp_path / "apt-get").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    return tmp_path / "log"


def test_root_installs_what_is_missing(apt_log, monkeypatch, capfd):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    desktop.provide(desktop.missing_packages())
    update, install = apt_log.read_text().splitlines()
    assert "update" in update
    assert {"install", "xvfb", "xdotool", "openbox"} <= set(install.split())
    assert "sudo" not in capfd.readouterr().err


def test_anyone_else_is_given_the_names(apt_log, monkeypatch, capfd):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    desktop.provide(desktop.missing_packages())
    assert not apt_log.exists()
    assert "sudo apt-get install xvfb xdotool openbox" in capfd.readouterr().err


@pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")
def test_with_no_display_a_virtual_one_is_started(monkeypatch):
    monkeypatch.setenv("DISPLAY", "")
    monkeypatch.setattr(desktop, "missing_packages", list)
    with desktop.for_tests():
        assert subprocess.check_output(["xdotool", "getdisplaygeometry"], text=True) == "1920 1080\n"
        started = os.environ["DISPLAY"]
        with desktop.for_tests():
            assert os.environ["DISPLAY"] == started
