"""What --help and other messages tell the user to type."""

import os
import re
import subprocess
import sys

import pytest
from window_driver import ROOT

from game.app.cli import main
from game.lessons.handout.notes import _command_line


def test_help_lists_every_lecture(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    entry = capsys.readouterr().out.split("--lecture FILE")[1].split("\n  --")[0]
    names = [path.stem.split("-", 1)[1] for path in (ROOT / "assets" / "lectures").glob("*.toml")]
    assert len(names) >= 4
    assert all(name in entry for name in names)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("is_installed", [False, True])
def test_advice_names_the_command_that_was_typed(is_installed, tmp_path):
    script = tmp_path / "slerpcam"
    script.write_text("import sys\nfrom game.app.cli import main\nsys.exit(main())")
    python = os.path.join(os.path.dirname(sys.executable), "python3")
    command = [python, script if is_installed else ROOT / "run_demo.py", "--lesson", "order"]
    environment = os.environ | {"DISPLAY": "", "PYTHONPATH": str(ROOT)}
    said = subprocess.run(command, env=environment, capture_output=True, text=True).stderr
    assert ("window: slerpcam --headless" if is_installed else "window: python3 run_demo.py --headless") in said


@pytest.mark.parametrize(("program", "command"), [("/bin/slerpcam", "slerpcam"), ("/a/run_demo.py", "py run_demo.py")])
def test_a_handout_names_the_command_that_was_typed(program, command, monkeypatch):
    monkeypatch.setattr(sys, "argv", [program])
    monkeypatch.setenv("SLERPCAM_TYPED_PYTHON", "py")
    assert re.sub("<.*?>", "", _command_line(["--lesson order"])) == f"{command} --lesson order"


def test_the_workflow_uses_no_action_that_runs_on_node_20():
    first_with_node_24 = {"checkout": 5, "setup-python": 6}
    workflow = (ROOT / ".github" / "workflows" / "systems.yml").read_text()
    uses = re.findall(r"uses: actions/([\w-]+)@v(\d+)", workflow)
    assert len(uses) == workflow.count("uses:")
    assert all(int(version) >= first_with_node_24[action] for action, version in uses)
