"""Reading and writing files: glTF models, replays, settings, saved games, traces and pictures."""
