"""Decodes and encodes texture images. Pillow is imported on first use, because many models have no textures."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from game.formats.gltf import limits
from game.formats.gltf.problem import GltfError

if TYPE_CHECKING:
    from PIL.ImageFile import ImageFile


GLTF_FORMATS = ("JPEG", "WEBP")  # Pillow's names for the formats that glTF allows, apart from PNG


def mime_type(data: bytes) -> str:
    """Return the media type of a PNG or JPEG file, and "" for anything else."""
    if data.startswith(b"\x89PNG"):
        return "image/png"
    return "image/jpeg" if data.startswith(b"\xff\xd8\xff") else ""


def decode_image(
    data: memoryview, name: str, reserve: Callable[[int], None], formats: tuple[str, ...] = GLTF_FORMATS
) -> NDArray[np.uint8] | None:
    """Return RGBA pixels with shape (height, width, 4), or None unless the data is a valid PNG or one of `formats`.

    `reserve` is called with the size in bytes before decoding. An image that is too large raises GltfError, with
    `name`.
    """
    from PIL import Image

    too_large = GltfError(f"the texture {name} is over {limits.TEXTURE_SIDE} pixels on a side", "Scale it down")
    try:
        with warnings.catch_warnings(action="ignore"), _open_image(data, formats) as image:
            if max(image.size) > limits.TEXTURE_SIDE:
                raise too_large
            reserve(image.width * image.height * 4)
            if image.mode.startswith("I"):  # 16-bit grey, which Pillow would clip rather than scale
                high_bytes = (np.asarray(image) >> 8).astype(np.uint8)
                return np.array(Image.fromarray(high_bytes).convert("RGBA"))
            return np.array(image if image.mode == "RGBA" else image.convert("RGBA"))
    except Image.DecompressionBombError:
        raise too_large from None
    except (GltfError, MemoryError):
        raise
    except Exception:  # Pillow's decoders report damage with many kinds of exception
        return None


def _open_image(data: memoryview, formats: tuple[str, ...]) -> ImageFile:
    from PIL import Image, PngImagePlugin

    if bytes(data[:4]) == b"\x89PNG":  # Image.open would first import the readers of four more formats
        return PngImagePlugin.PngImageFile(io.BytesIO(data))
    return Image.open(io.BytesIO(data), formats=formats)


def encode_png(pixels: NDArray[np.uint8]) -> bytes:
    """Encode RGBA pixels with shape (height, width, 4) as a PNG. An opaque image is stored without alpha."""
    from PIL import Image

    is_opaque = (pixels[..., 3] == 255).all()
    if is_opaque:
        pixels = pixels[..., :3]
    stream = io.BytesIO()
    Image.fromarray(np.ascontiguousarray(pixels)).save(stream, "PNG")
    return stream.getvalue()
