// Covers the whole target with one picture, for dynamic resolution.

attribute vec3 position;

varying vec2 point;

void main() {
    gl_Position = vec4(position, 1.0);
    point = 0.5 + position.xy * vec2(0.5, -0.5);  // upside down, as a window's rows are stored
}
