"""The error that the glTF modules raise. `read_gltf` adds the file's name and raises it again as an InputError."""

EXPORT_AGAIN = "Export it again as glTF 2.0, or download a fresh copy"
_LONGEST_QUOTE = 80


class GltfError(Exception):
    """A problem with a model's file, described by its cause and a remedy."""

    def __init__(self, cause: str, remedy: str = EXPORT_AGAIN) -> None:
        super().__init__(f"{cause}. {remedy}.")
        self.cause = cause
        self.remedy = remedy


def quoted(text: str) -> str:
    """Format text from a file for a message: short, in quotation marks, and with control characters escaped."""
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - len("...")] + "..."
    return repr(text)


def no_decoder(compression: str, package: str) -> GltfError:
    """Return the error for a compressed file whose decoder package is not installed."""
    return GltfError(
        f"it is compressed with {compression}, and the package {package} is missing",
        f"Run `python -m pip install {package}`, or unpack the file: `npx @gltf-transform/cli copy in.glb out.glb`",
    )
