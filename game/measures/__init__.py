"""Measures of a camera, for the benchmarks and the camera assignment. docs/camera.md defines them.

They have geometry of their own, and share no code with the camera that they judge.
"""
