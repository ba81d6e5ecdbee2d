"""What is wrong with a file. `read_gltf` adds the file's name and raises it as an InputError."""

EXPORT_AGAIN = "Export it again as glTF 2.0, or download a fresh copy"


class GltfError(Exception):
    def __init__(self, cause: str, remedy: str = EXPORT_AGAIN) -> None:
        super().__init__(f"{cause}. {remedy}.")
        self.cause = cause


def quoted(text: str) -> str:
    """Words from a file, made fit for a message: short, and with control characters spelt out."""
    return repr(text if len(text) <= 80 else text[:77] + "...")


def no_decoder(compression: str, package: str) -> GltfError:
    return GltfError(
        f"it is compressed with {compression}, and the package {package} is missing",
        f"Run `python -m pip install {package}`, or unpack the file: `npx @gltf-transform/cli copy in.glb out.glb`",
    )
