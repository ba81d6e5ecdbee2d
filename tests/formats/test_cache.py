import numpy as np
import pytest

from game.formats import cache


@pytest.fixture
def squares(tmp_path, monkeypatch):
    """Squares some numbers, through the cache, and counts the times that it really had to."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "code.py").write_text("first")

    def square(numbers, *more):
        def work():
            square.runs += 1
            return [np.square(numbers), np.array([True])]

        found, flag = cache.cached(work, tmp_path, [np.array(numbers), *more])
        assert found.tolist() == [each * each for each in numbers] and flag.dtype == bool

    square.runs = 0
    return square


def test_work_is_done_again_only_for_other_inputs_or_other_code(squares, tmp_path):
    for arguments in (([1, 2],), ([1, 2],), ([1, 3],), ([1, 2], "high"), ([1, 2], "high")):
        squares(*arguments)
    assert squares.runs == 3
    (tmp_path / "code.py").write_text("second")
    squares([1, 2])
    assert squares.runs == 4
    (tmp_path / "shaders").mkdir()
    (tmp_path / "shaders" / "surface.vert").write_text("new")
    squares([1, 2])
    assert squares.runs == 5


def test_a_flipped_bit_in_any_byte_is_noticed(squares, monkeypatch):
    squares([7])
    (path,) = cache.cache_folder().iterdir()
    whole = path.read_bytes()
    monkeypatch.setattr(cache, "_store", lambda *arguments: None)
    for index, byte in enumerate(whole):
        path.write_bytes(whole[:index] + bytes([byte ^ 1 << index % 8]) + whole[index + 1 :])
        squares([7])
    assert squares.runs == 1 + len(whole)


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-30], lambda data: data.replace(b"\x31\0", b"\x32\0")]
)
def test_a_damaged_file_is_replaced(squares, damage):
    squares([7])
    (path,) = cache.cache_folder().iterdir()
    path.write_bytes(damage(path.read_bytes()))
    squares([7])
    squares([7])
    assert squares.runs == 2


def test_with_nowhere_to_keep_it_the_work_is_simply_done(squares, tmp_path, capsys):
    (tmp_path / "cache").write_text("a file")
    squares([4])
    squares([4])
    assert squares.runs == 2 and capsys.readouterr().err == ""


def test_it_does_not_grow_without_end(squares):
    for number in range(cache.MOST_FILES + 5):
        squares([number])
    assert len(list(cache.cache_folder().iterdir())) == cache.MOST_FILES
