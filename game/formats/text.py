"""Reads a user's file within a size limit, and decodes its text in whichever encoding an editor used."""

from __future__ import annotations

import codecs
import os
import stat
from pathlib import Path

from game.formats.errors import InputError
from game.formats.inputs import note_input

# A byte-order mark identifies these encodings. UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Python's "surrogateescape" decodes a byte that is not UTF-8 as U+DC00 + byte. This table maps those to Windows-1252.
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
_UTF16_SAMPLE_BYTES = 1024
_BINARY_SAMPLE_BYTES = 65536
_MEBIBYTE = 2**20


def read_bytes(path: str | os.PathLike[str], limit_bytes: int) -> bytes:
    """Return the contents of a regular file. Raises InputError if it is unreadable or larger than `limit_bytes`."""
    note_input(path)
    try:
        status = Path(path).stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{path}: this is a folder. Name a file inside it.")
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: this is a device or a pipe. Name a regular file.")
        if status.st_size > limit_bytes:
            raise InputError(
                f"{path}: too large ({_format_size(status.st_size)}). The limit is {_format_size(limit_bytes)}. "
                "Check that it is the right file, or make it smaller."
            )
        with open(path, "rb") as file:
            return file.read(status.st_size)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path}: no such file. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from None
    except ValueError:
        raise InputError(f"{os.fspath(path)!r}: not a possible file name.") from None


def decode_text(data: bytes, keep_bytes: bool = False) -> str:
    """Decode text, remove any byte-order mark, and make every line end "\\n". This never fails.

    A byte that is not UTF-8 is read as Windows-1252, or with `keep_bytes` as Python's "surrogateescape" reads it.
    """
    text = decode_keeping_line_ends(data, keep_bytes)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode_keeping_line_ends(data: bytes, keep_bytes: bool = False) -> str:
    """Do as `decode_text` does, but leave the ends of the lines as they are."""
    return _decode(data, keep_bytes).lstrip("\ufeff")


def _decode(data: bytes, keep_bytes: bool) -> str:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    # Our formats are mostly ASCII, which in UTF-16 makes every other byte zero.
    head = data[:_UTF16_SAMPLE_BYTES]
    even_zeros = head[0::2].count(0)
    odd_zeros = head[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(head) / 8:
        return data.decode("utf-16-le" if odd_zeros > even_zeros else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        is_binary = b"\0" in data[:_BINARY_SAMPLE_BYTES].rstrip(b"\0")
        if is_binary:  # The caller will refuse it, so use the fastest decoder that cannot fail.
            return data.decode("latin-1")
    text = data.decode("utf-8", errors="surrogateescape")
    return text if keep_bytes else text.translate(_WINDOWS_1252)


def _format_size(count: int) -> str:
    if count >= _MEBIBYTE:
        return f"{count / _MEBIBYTE:,.1f} MiB"
    return f"{count:,} bytes"
