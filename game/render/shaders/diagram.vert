// A diagram's solids or, with LINES, its strokes. A stroke is a quad that is given its width on the screen.

attribute vec3 position;
attribute vec3 normal;  // for a stroke: its other end
attribute vec2 uv;      // for a stroke: a corner code (see diagrams.py), and its half width, negative if it fades
attribute vec4 colour;  // for a solid: alpha is the fraction of this colour that the tint replaces
uniform vec4 tint;
uniform vec2 half_viewport;  // pixels
varying vec4 paint;

#ifdef LINES
varying vec4 stroke;  // pixels from the centre line, the half width, 1 (all three times w), and -1 to 1 along a fade
const float NEAR_Z = -0.2;

// The fraction of a stroke that must be cut off at `end`, so that what remains is in front of the camera.
float clipped_fraction(vec3 end, vec3 other) {
    return end.z > NEAR_Z && other.z < NEAR_Z ? (end.z - NEAR_Z) / (end.z - other.z) : 0.0;
}
#else
varying vec2 cosines;  // between the normal and the direction to the camera (x), and to the light (y)
const vec3 KEY_LIGHT = vec3(-0.40, 0.76, 0.51);  // in camera space, so that the visible side is never dark
#endif

void main() {
    vec3 point = (gl_ModelViewMatrix * vec4(position, 1.0)).xyz;
#ifdef LINES
    vec3 other = (gl_ModelViewMatrix * vec4(normal, 1.0)).xyz;
    vec4 here = gl_ProjectionMatrix * vec4(mix(point, other, clipped_fraction(point, other)), 1.0);
    vec4 there = gl_ProjectionMatrix * vec4(mix(other, point, clipped_fraction(other, point)), 1.0);
    vec2 along = (there.xy / there.w - here.xy / here.w) * half_viewport;
    along /= max(length(along), 1e-6);  // a stroke that points at the camera has no length on the screen
    float half_width = abs(uv.y) + 0.5;  // the extra half pixel is for the smooth edge
    here.xy += vec2(-along.y, along.x) * sign(uv.x) * half_width / half_viewport * here.w;
    gl_Position = here;

    // At the stroke's second end, where the corner code is 2 or -2, `along` points the opposite way.
    float end = abs(uv.x) > 1.5 ? -1.0 : 1.0;
    float from_middle = uv.y < 0.0 ? end * (1.0 - 2.0 * clipped_fraction(point, other)) : 0.0;
    // Multiplying by w here, and dividing in diagram.frag, cancels perspective-correct interpolation.
    stroke = vec4(vec3(end * sign(uv.x) * half_width, half_width, 1.0) * here.w, from_middle);
    paint = colour;
#else
    gl_Position = gl_ProjectionMatrix * vec4(point, 1.0);
    vec3 n = (gl_ModelViewMatrix * vec4(normal, 0.0)).xyz;
    float n_length = max(length(n), 1e-9);  // a flattened solid may have normals of length zero
    cosines = vec2(-dot(n, normalize(point)), dot(n, KEY_LIGHT)) / n_length;
    paint = vec4(mix(colour.rgb, tint.rgb, colour.a), tint.a);
#endif
}
