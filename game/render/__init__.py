"""Every OpenGL call. One renderer, on OpenGL 2.1 and GLSL 1.20."""
