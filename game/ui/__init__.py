"""Text, menus and panels, drawn with Dear ImGui.

`pen.py` draws text and shapes. `brush.py` adds a colour theme, text fitting and mouse input. `cards.py` describes the
contents of a panel, and `column.py` draws them.
"""
