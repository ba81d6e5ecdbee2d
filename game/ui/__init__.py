"""Menus and panels, on Dear ImGui."""
