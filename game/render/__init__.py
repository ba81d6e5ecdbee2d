"""The renderer, which makes every OpenGL call. It needs OpenGL 2.1 and GLSL 1.20.

Start with surfaces.py, where the camera's view matrix is given to OpenGL, and then read renderer.py. The section
"Drawing" of docs/architecture.md says what the other files do.
"""
