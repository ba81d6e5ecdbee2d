import numpy as np
import pytest
from gltf_by_hand import File, picture


@pytest.mark.parametrize(
    ("factor", "texel", "vertex", "mode"),
    [(1, 255, 1, "OPAQUE"), (0.9, 255, 1, "BLEND"), (1, 200, 1, "BLEND"), (1, 255, 0.5, "BLEND")],
)
def test_blend_is_opaque_only_if_every_alpha_is_one(tmp_path, factor, texel, vertex, mode):
    file, pixels = File(), np.full((2, 2, 4), 255, np.uint8)
    pixels[1, 1, 3] = texel
    file.texture({"bufferView": file.view(picture(pixels))})
    file.json["materials"][0]["alphaMode"] = "BLEND"
    file.json["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"] = [1, 0, 0, factor]
    file.attributes["COLOR_0"] = file.accessor([[1, 1, 1, 1], [1, 1, 1, 1], [1, 1, 1, vertex]])
    assert file.read_primitive(tmp_path).material.alpha_mode == mode
