"""Limits on the size of a glTF file. Each limit is checked before the memory is allocated."""

from game.formats.gltf.problem import GltfError

MEBIBYTE = 2**20

FILE_BYTES = 512 * MEBIBYTE
UNPACKED_BYTES = 2048 * MEBIBYTE  # the total of external files, arrays and pixels
JSON_VALUES = 10_000_000
LIST_LENGTH = 1_000_000  # objects, such as accessors
EXTRAS_DEPTH = 64
NODES = 100_000
PRIMITIVES = 200_000  # after instancing
TRIANGLES = 5_000_000  # after instancing
ACCESSOR_ELEMENTS = 3 * TRIANGLES
JOINTS = 4096  # in one skin
INFLUENCES = 32  # joints that move one vertex
CHANNELS = 500_000
TEXTURE_SIDE = 8192
MAGNITUDE = 1e12  # joint matrix × inverse bind matrix × position then still fits a float32


def check_limit(amount: int, limit: int, what: str) -> None:
    """Raise GltfError if `amount` is above `limit`. `what` is a plural noun for the message, such as "nodes"."""
    if amount > limit:
        raise GltfError(f"too many {what}: {amount:,}, and the limit is {limit:,}", "Simplify it and export it again")
