"""Files in and out: glTF, replays, settings, traces and pictures."""
