"""The real scripts, in a stand-in checkout whose one dependency is a wheel made here. No network is used."""

import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

import bootstrap

GAME = """
import sys, pebble
def main():
    print(sys.prefix, *sys.argv[1:], sep="|")
    return 7
"""


def make_wheel(folder, version):
    info = f"pebble-{version}.dist-info"
    with zipfile.ZipFile(folder / f"pebble-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr("pebble.py", "")
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: pebble\nVersion: {version}\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path.resolve() / "my checkout"
    (root / "game" / "app").mkdir(parents=True)
    (root / "game" / "__init__.py").touch()
    (root / "game" / "app" / "cli.py").write_text(GAME)
    (root / "pyproject.toml").write_text('[project]\ndependencies = ["pebble>=1.2,<3"]')
    (root / "constraints.txt").write_text("pebble==1.5")
    for name in ("bootstrap.py", "python_version.py", "run_demo.py"):
        shutil.copy(bootstrap.ROOT / name, root)
    return root


def run_demo(checkout, *arguments, **variables):
    """From the folder above, which is also the only place where pip may find wheels."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    environment |= {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": checkout.parent.as_uri()}
    command = [sys.executable, Path(checkout.name, "run_demo.py"), *arguments]
    return subprocess.run(command, cwd=checkout.parent, env=environment | variables, capture_output=True, text=True)


def test_a_checkout_from_no_network_to_playing(checkout):
    """One story, because making an environment takes seconds."""
    offline = run_demo(checkout)
    assert (offline.returncode, offline.stdout) == (2, "")
    assert "needs the internet" in offline.stderr and "Traceback" not in offline.stderr

    make_wheel(checkout.parent, "1.5")
    make_wheel(checkout.parent, "2.0")
    first = run_demo(checkout, "--level", "a b.glb", PIP_TARGET=str(checkout.parent / "elsewhere"))
    assert (first.returncode, first.stdout) == (7, f"{checkout / '.venv'}|--level|a b.glb\n")
    assert "Missing: pebble" in first.stderr
    assert list(checkout.glob(".venv/**/pebble-1.5.dist-info"))
    assert not (checkout.parent / "elsewhere").exists()

    second = run_demo(checkout)
    assert (second.returncode, second.stderr) == (7, "")

    # Cut short in mid-installation, with its Python gone too, and the tested version no longer on offer.
    (checkout / ".venv" / bootstrap.UNFINISHED.name).touch()
    next(checkout.glob(".venv/**/site-packages/pebble.py")).unlink()
    (checkout / bootstrap.VENV_PYTHON.relative_to(bootstrap.ROOT)).unlink()
    (checkout / ".venv" / "notes.txt").write_text("mine")
    (checkout.parent / "pebble-1.5-py3-none-any.whl").unlink()
    assert run_demo(checkout).returncode == 7
    assert (checkout / ".venv" / "notes.txt").read_text() == "mine"
    assert not (checkout / ".venv" / bootstrap.UNFINISHED.name).exists()


def test_a_python_that_has_everything_is_used_as_it_is(checkout):
    make_wheel(checkout.parent, "2.0")
    shutil.unpack_archive(next(checkout.parent.glob("*.whl")), checkout.parent / "packages", "zip")
    result = run_demo(checkout, PYTHONPATH=str(checkout.parent / "packages"))
    assert (result.returncode, result.stdout, result.stderr) == (7, sys.prefix + "\n", "")
    assert not (checkout / ".venv").exists()


def test_without_ensurepip_the_outer_pip_is_borrowed(checkout):
    pytest.importorskip("pip")
    make_wheel(checkout.parent, "1.5")
    (checkout / "ensurepip.py").write_text("raise SystemExit(1)")
    assert run_demo(checkout).returncode == 7
    assert not list(checkout.glob(".venv/**/site-packages/pip"))


def test_without_any_pip_the_package_to_install_is_named(checkout):
    venv.create(checkout / ".venv", symlinks=os.name != "nt")
    for name in ("ensurepip.py", "pip.py"):
        (checkout / name).write_text("raise SystemExit(1)")
    result = run_demo(checkout)
    assert result.returncode == 2
    assert re.search(r"apt install python3\.\d+-venv", result.stderr)


@pytest.mark.parametrize("script", ["run_demo.py", "run_tests.py", "examples/minimal.py"])
def test_an_old_python_is_told_so(script):
    as_3_10 = "import runpy, sys; sys.version_info = (3, 10, 0); sys.modules['tomllib'] = None"
    command = [sys.executable, "-c", f"{as_3_10}; runpy.run_path({script!r})"]
    result = subprocess.run(command, cwd=bootstrap.ROOT, capture_output=True, text=True)
    assert result.returncode == 2
    assert "needs Python 3.11 or later" in result.stderr


@pytest.mark.parametrize(
    ("version", "suits"), [("1.1.9", False), ("1.2", True), ("1.10", True), ("2.9rc1", True), ("3.0.dev2", False)]
)
def test_versions_are_compared_as_numbers(tmp_path, version, suits):
    make_wheel(tmp_path, version)
    assert (bootstrap.missing(["Pebble>=1.2.0,<3"], [str(next(tmp_path.iterdir()))]) == []) == suits


def test_every_requirement_has_a_form_that_bootstrap_reads_and_a_tested_version():
    constraints = (bootstrap.ROOT / "constraints.txt").read_text()
    for requirement in bootstrap.requirements("dev") + bootstrap.requirements("video"):
        form = re.fullmatch(r"([\w-]+)>=[\d.]+(,<[\d.]+)?", requirement)
        assert form, requirement
        assert f"\n{form[1]}==" in constraints
