"""The real scripts, in a stand-in checkout whose dependencies are wheels made here. No network is used."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from bootstrap import dependencies, paths, pip_runner
from tools import wheels

GAME = """
import sys, pebble
def main():
    print(ascii(sys.prefix), *sys.argv[1:], sep="|")
    return 7
"""
FAILING_VENV = "import errno\ndef create(*_, **__): raise OSError(errno.{}, 'no')"


def make_wheel(folder, version, name="pebble", tag="py3-none-any"):
    info = f"{name}-{version}.dist-info"
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / f"{name}-{version}-{tag}.whl", "w") as wheel:
        wheel.writestr(f"{name}.py", "")
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
        wheel.writestr(f"{info}/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path.resolve() / "Zoë 李 class"
    (root / "game" / "app").mkdir(parents=True)
    (root / "game" / "__init__.py").touch()
    (root / "game" / "app" / "cli.py").write_text(GAME)
    (root / "pyproject.toml").write_text('[project]\ndependencies = ["pebble>=1.2,<3"]')
    (root / "constraints.txt").write_text("pebble==1.5")
    shutil.copy(paths.ROOT / "run_demo.py", root)
    shutil.copytree(paths.ROOT / "bootstrap", root / "bootstrap")
    return root


@pytest.fixture
def without_ensurepip(checkout):
    """As on Debian. Set-up then borrows this Python's pip, which also saves seconds."""
    pytest.importorskip("pip")
    (checkout / "ensurepip.py").write_text("raise SystemExit(1)")


@pytest.fixture
def dead_network():
    """An index at a port of ours where nothing listens."""
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        yield {"PIP_NO_INDEX": "0", "PIP_INDEX_URL": f"http://127.0.0.1:{port.getsockname()[1]}", "no_proxy": "*"}


def run_demo(checkout, *arguments, **variables):
    """From the folder above, which is also the only place where pip may find wheels."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    environment |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": checkout.parent.as_uri()}
    command = [sys.executable, Path(checkout.name, "run_demo.py"), *arguments]
    return subprocess.run(
        command, cwd=checkout.parent, env=environment | variables, capture_output=True, errors="replace"
    )


def refusal(result):
    assert (result.returncode, result.stdout, "Traceback" in result.stderr) == (2, "", False), result.stderr
    cause = result.stderr.partition("Could not set up: ")[2]
    assert "--doctor" in cause
    return cause


def test_a_checkout_from_no_network_to_playing(checkout, dead_network):
    """One story, because making an environment takes seconds."""
    assert refusal(run_demo(checkout, **dead_network)).startswith("there is no network")

    make_wheel(checkout.parent, "1.5")
    make_wheel(checkout.parent, "2.0")
    first = run_demo(checkout, "--level", "a b.glb", PIP_TARGET=str(checkout.parent / "elsewhere"))
    assert (first.returncode, first.stdout) == (7, f"{str(checkout / '.venv')!a}|--level|a b.glb\n")
    assert "Missing: pebble" in first.stderr
    assert list(checkout.glob(".venv/**/pebble-1.5.dist-info"))
    assert not (checkout.parent / "elsewhere").exists()

    second = run_demo(checkout)
    assert (second.returncode, second.stderr) == (7, "")

    next(checkout.glob(".venv/**/site-packages/pebble.py")).unlink()  # as a virus scanner might
    assert run_demo(checkout).returncode == 7

    # Cut short in mid-installation, with its Python gone too, and the tested version no longer on offer.
    (checkout / ".venv" / paths.UNFINISHED.name).touch()
    next(checkout.glob(".venv/**/site-packages/pebble.py")).write_text("half of a fi")
    (checkout / paths.VENV_PYTHON.relative_to(paths.ROOT)).unlink()
    (checkout / ".venv" / "notes.txt").write_text("mine")
    (checkout.parent / "pebble-1.5-py3-none-any.whl").unlink()
    repaired = run_demo(checkout)
    assert (repaired.returncode, "The tested version of pebble has no wheel" in repaired.stderr) == (7, True)
    assert (checkout / ".venv" / "notes.txt").read_text() == "mine"
    assert not (checkout / ".venv" / paths.UNFINISHED.name).exists()


@pytest.mark.usefixtures("without_ensurepip")
def test_a_folder_of_wheels_needs_no_network_and_may_lack_an_extra(checkout, dead_network):
    (checkout / "pyproject.toml").write_text('[project]\ndependencies = ["meshopt>=999", "pebble>=1.2,<3"]')
    make_wheel(checkout / "wheels", "999", "meshopt", tag="cp27-none-win32")
    assert "wheels has no wheel of pebble for Python 3." in refusal(run_demo(checkout, **dead_network))

    make_wheel(checkout / "wheels", "1.5")
    first = run_demo(checkout, **dead_network)
    assert first.returncode == 7
    assert re.search("Left out, because there is no wheel .*: meshopt", first.stderr)
    assert not list(checkout.glob(".venv/**/site-packages/pip")), "it was borrowed"
    assert run_demo(checkout, **dead_network).stderr == "", "no later run waits for it"

    make_wheel(checkout / "wheels", "999", "meshopt")
    run_demo(checkout, "--doctor", **dead_network)
    assert list(checkout.glob(".venv/**/meshopt.py")), "the doctor tries again"


@pytest.mark.usefixtures("without_ensurepip")
def test_a_python_with_no_wheel_is_not_told_to_check_the_network(checkout):
    index = checkout.parent / "index"
    make_wheel(index / "pebble", "1.5", tag="cp27-none-win32")
    (index / "pebble" / "index.html").write_text('<a href="pebble-1.5-cp27-none-win32.whl">pebble</a>')
    cause = refusal(run_demo(checkout, PIP_NO_INDEX="0", PIP_INDEX_URL=index.as_uri()))
    assert cause.startswith(f"there is no wheel of pebble for Python {sys.version.split()[0]} on ")
    assert "internet" not in cause and "network" not in cause


@pytest.mark.parametrize(
    ("venv_module", "cause"),
    [
        ("raise ImportError", "has no venv module"),
        (FAILING_VENV.format("EROFS"), "is read-only"),
        (FAILING_VENV.format("EACCES"), "is read-only"),
        (FAILING_VENV.format("ENOSPC"), "the disk is full"),
    ],
    ids=["absent", "EROFS", "EACCES", "ENOSPC"],
)
def test_an_environment_that_cannot_be_made_is_explained(checkout, venv_module, cause):
    (checkout / "venv.py").write_text(venv_module)
    assert cause in refusal(run_demo(checkout))


def test_pip_can_name_a_folder_that_is_not_in_the_systems_code_page(monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")  # as on Windows, when output is redirected
    like_pip = [sys.executable, "-c", "print('Looking in Zoë 李 class')"]
    assert pip_runner.run_pip(like_pip, tmp_path / "log", []) is None


def test_a_python_that_has_everything_is_used_as_it_is(checkout):
    make_wheel(checkout.parent, "2.0")
    shutil.unpack_archive(next(checkout.parent.glob("*.whl")), checkout.parent / "packages", "zip")
    result = run_demo(checkout, PYTHONPATH=str(checkout.parent / "packages"))
    assert (result.returncode, result.stdout, result.stderr) == (7, ascii(sys.prefix) + "\n", "")
    assert not (checkout / ".venv").exists()


def test_without_any_pip_the_package_to_install_is_named(checkout):
    venv.create(checkout / ".venv", symlinks=os.name != "nt")
    for name in ("ensurepip.py", "pip.py"):
        (checkout / name).write_text("raise SystemExit(1)")
    result = run_demo(checkout)
    assert re.search(r"apt install python3\.\d+-venv" if sys.platform == "linux" else "python.org", refusal(result))


@pytest.mark.parametrize("script", ["run_demo.py", "run_tests.py", "examples/minimal.py"])
def test_an_old_python_is_told_so(script):
    as_3_10 = "import runpy, sys; sys.version_info = (3, 10, 0); sys.modules['tomllib'] = None"
    command = [sys.executable, "-c", f"{as_3_10}; runpy.run_path({script!r})"]
    result = subprocess.run(command, cwd=paths.ROOT, capture_output=True, text=True)
    assert result.returncode == 2
    assert "needs Python 3.11 or later" in result.stderr


@pytest.mark.parametrize(
    ("version", "suits"), [("1.1.9", False), ("1.2", True), ("1.10", True), ("2.9rc1", True), ("3.0.dev2", False)]
)
def test_versions_are_compared_as_numbers(tmp_path, version, suits):
    make_wheel(tmp_path, version)
    assert (dependencies.missing(["Pebble>=1.2.0,<3"], [str(next(tmp_path.iterdir()))]) == []) == suits


@pytest.mark.parametrize("python", dependencies.PYTHONS)
@pytest.mark.parametrize("system", wheels.SYSTEMS)
def test_bootstrap_reads_the_requirements_as_pip_does_and_each_has_a_tested_version(system, python):
    markers = wheels.SYSTEMS[system].markers(python)
    project = tomllib.loads((paths.ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    listed = map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"])
    expected = [each for each in listed if not each.marker or each.marker.evaluate(markers)]
    wanted, pins = dependencies.requirements("dev", markers), dependencies.pins(markers)
    assert [Requirement(each).name for each in wanted] == [each.name for each in expected]
    assert all(re.fullmatch(r"[\w-]+>=[\d.]+(,<[\d.]+)?", each) for each in wanted)
    for each in expected:
        if (each.name, markers["sys_platform"], markers["platform_machine"]) != ("embreex", "darwin", "x86_64"):
            assert pins[each.name.lower()].partition("==")[2] in each.specifier
    asked = {each.name: each.specifier for each in expected}
    assert ("msvc-runtime" in asked) == system.startswith("windows")
    assert ("imgui-bundle" in asked) != (system.startswith("macos13") or (system, python) == ("macos14-x64", "3.15"))
    assert "2.1.0" not in asked["pyglet"], "it was withdrawn"
