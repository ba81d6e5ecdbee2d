"""Where the game keeps a user's files."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Literal


def user_folder(kind: Literal["data", "cache"]) -> Path:
    """It need not exist. XDG_DATA_HOME or XDG_CACHE_HOME moves it on any system."""
    import platformdirs  # a headless run starts without it

    moved = Path(os.environ.get(f"XDG_{kind.upper()}_HOME", ""))
    usual = platformdirs.user_data_path if kind == "data" else platformdirs.user_cache_path
    return moved / "slerpcam" if moved.is_absolute() else usual("slerpcam", appauthor=False)
