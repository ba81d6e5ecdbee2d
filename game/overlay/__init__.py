"""The overlay: everything that is drawn over the 3D picture, such as hints, keys, panels and menus.

Start with `screen.py`, which draws the whole window.
"""
