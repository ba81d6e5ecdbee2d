"""Converts FBX and OBJ files to binary glTF, using the library ufbx. docs/fbx.md says what is kept.

`reader.py` and `store.py` run in the game. The other modules run in a child process, which starts in `worker.py`.
"""
