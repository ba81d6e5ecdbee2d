"""Deciding which way the camera should look. Start with controller.py."""
