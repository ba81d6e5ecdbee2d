import os
import subprocess
import sys
from pathlib import Path

import pytest

from game.formats.errors import InputError
from game.formats.output import atomic_write, check_writable

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def good(tmp_path):
    path = tmp_path / "good.txt"
    path.write_bytes(b"old")
    return path


def run_python(code, **options):
    code = "from game.formats.output import atomic_write\n" + code
    return subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], **options)


def test_the_old_file_stays_until_the_new_one_is_whole(good):
    with atomic_write(good) as file:
        file.write(b"new")
        file.flush()
        assert good.read_bytes() == b"old"
    assert good.read_bytes() == b"new"
    assert list(good.parent.iterdir()) == [good]


@pytest.mark.parametrize("error", [KeyboardInterrupt, ValueError, FileNotFoundError])
def test_an_exception_passes_through_and_keeps_the_old_file(good, error):
    with pytest.raises(error), atomic_write(good) as file:
        file.write(b"half")
        raise error
    assert good.read_bytes() == b"old"
    assert list(good.parent.iterdir()) == [good]


@posix_only
@pytest.mark.parametrize("size", [200, 2_000_000], ids=["on closing", "on writing"])
def test_running_out_of_room_keeps_the_old_file(good, size):
    result = run_python(
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
        f"with atomic_write({str(good)!r}) as file: file.write(bytes({size}))",
        capture_output=True,
        text=True,
    )
    assert f"InputError: {good}: cannot be written" in result.stderr.splitlines()[-1]
    assert good.read_bytes() == b"old"
    assert list(good.parent.iterdir()) == [good]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent/x.csv", "does not exist"), (".", "a folder"), ("new/", "a folder"), ("good.txt/x", "cannot be written")],
)
def test_a_hopeless_path_is_refused_up_front(good, name, cause):
    with pytest.raises(InputError, match=cause):
        check_writable(os.path.join(good.parent, name))


def test_checking_changes_nothing(good):
    check_writable(good)
    check_writable(good.parent / "new.txt")
    assert good.read_bytes() == b"old"
    assert list(good.parent.iterdir()) == [good]


@posix_only
def test_a_link_and_the_permissions_survive(good):
    good.chmod(0o640)
    link = good.with_name("link")
    link.symlink_to(good)
    with atomic_write(link) as file:
        file.write(b"new")
    assert link.is_symlink()
    assert good.read_bytes() == b"new"
    assert good.stat().st_mode & 0o777 == 0o640


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with atomic_write(pipe) as file:
            file.write(b"rows")
        assert reader.read() == b"rows"
    assert pipe.is_fifo()


@posix_only
def test_redirected_standard_output_is_added_to(good):
    with good.open("ab") as output:
        run_python("with atomic_write('/dev/stdout') as file: file.write(b' new')\nprint('!')", stdout=output)
    assert good.read_bytes() == b"old new!\n"
