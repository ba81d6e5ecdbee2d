"""Finds the folders where the game keeps a user's files."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Literal


def user_folder(kind: Literal["data", "cache"]) -> Path:
    """Return the game's folder for saved data or for caches. The folder need not exist.

    The environment variable XDG_DATA_HOME or XDG_CACHE_HOME moves it, on any operating system.
    """
    import platformdirs  # Imported here because a headless run can start without it.

    override = Path(os.environ.get(f"XDG_{kind.upper()}_HOME", ""))
    if override.is_absolute():
        return override / "slerpcam"
    if kind == "data":
        return platformdirs.user_data_path("slerpcam", appauthor=False)
    return platformdirs.user_cache_path("slerpcam", appauthor=False)
