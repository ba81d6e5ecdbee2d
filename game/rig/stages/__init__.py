"""The stages of the rig, one in each file. game/rig/rig.py lists them in order."""
