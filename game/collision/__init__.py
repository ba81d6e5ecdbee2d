"""Sweeps, rays and capsule contacts against any triangles. Both sides of a triangle are solid."""
