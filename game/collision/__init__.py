"""Collision detection: rays, swept spheres and capsules against triangles. Both sides of a triangle are solid.

A query goes through three levels, each of which passes fewer triangles to the next:

1. `mesh.py` indexes the whole level, and finds the few hundred triangles near a place.
2. `patch.py` holds those, and picks the few whose bounding boxes overlap the query.
3. `triangle.py` and `plan.py` test those exactly.

`scene.py` is the way in. `capsule.py`, `ground.py` and `ledge.py` answer the character's questions, and
`sight_lines.py` and `rays.py` answer the camera's.

The exact tests run hundreds of times in a frame, so they work on separate floats and create no Vec3 in their loops.
Old replays must keep their paths, so do not change the order of their floating-point operations.
"""
