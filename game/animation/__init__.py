"""Skeletons, clips, blending and inverse kinematics."""
