"""Skeletons, clips, blending and inverse kinematics.

`figure.py` prepares a model when it is loaded, and `animator.py` poses it in each frame. docs/characters.md lists what
the other files do. These terms are used throughout:

- A *posture* is the translation, rotation and scale of every joint, each relative to the joint's parent.
- A *clip* is one animation, stored as a sequence of postures.
- A *move* is the name of something that the character does and that needs a clip, such as "walk" or "hang".
- *Figure space* is measured in metres from the character's feet. +X is to its left, +Y is up and +Z is ahead.
"""
