import codecs
import os

import pytest

from game.formats.errors import InputError
from game.formats.text import decode_text, read_bytes

TEXT = 'name = "café €5"\nnext = 1\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_every_way_of_saving_reads_the_same(mark, encoding, line_end):
    assert decode_text(mark + TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_bytes_of_no_encoding_still_give_text():
    assert decode_text(b"a\x81") == "a\ufffd"
    assert decode_text(codecs.BOM_UTF16_LE + b"a\0b") == "a\ufffd"


def test_the_limit_is_inclusive(tmp_path):
    path = tmp_path / "five.bin"
    path.write_bytes(b"12345")
    assert read_bytes(path, 5) == b"12345"
    with pytest.raises(InputError, match=r"five\.bin: too large \(5 bytes\). The limit is 4 bytes"):
        read_bytes(path, 4)


@pytest.mark.parametrize(("name", "cause"), [("absent.json", "absent.json: no such file"), ("", "a folder")])
def test_what_is_not_a_file_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_bytes(tmp_path / name, 100)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting_for_a_writer(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="regular file"):
        read_bytes(tmp_path / "pipe", 100)
