// A diagram's solids, or with LINES its strokes: each a quad that is widened on the screen.
attribute vec3 position;
attribute vec3 normal;  // for a stroke, its other end
attribute vec2 uv;      // for a stroke, which side this corner is on, and half its width in pixels: negative if it fades
attribute vec4 colour;  // for a solid, alpha says how much of the tint this vertex takes
uniform vec4 tint;
uniform vec2 half_viewport;
varying vec4 paint;

#ifdef LINES
varying vec4 stroke;
const float NEAR = -0.2;

// How far toward its other end a stroke must be cut back, to be ahead of the eye.
float cut(vec3 end, vec3 other) {
    return end.z > NEAR && other.z < NEAR ? (end.z - NEAR) / (end.z - other.z) : 0.0;
}
#else
varying vec2 facing;  // the eye, and the light
const vec3 KEY_LIGHT = vec3(-0.40, 0.76, 0.51);  // it moves with the camera, so that no side is ever dark
#endif

void main() {
    vec3 eye = (gl_ModelViewMatrix * vec4(position, 1.0)).xyz;
#ifdef LINES
    vec3 other = (gl_ModelViewMatrix * vec4(normal, 1.0)).xyz;
    vec4 here = gl_ProjectionMatrix * vec4(mix(eye, other, cut(eye, other)), 1.0);
    vec4 there = gl_ProjectionMatrix * vec4(mix(other, eye, cut(other, eye)), 1.0);
    vec2 along = (there.xy / there.w - here.xy / here.w) * half_viewport;
    along /= max(length(along), 1e-6);
    float reach = abs(uv.y) + 0.5;
    here.xy += vec2(-along.y, along.x) * sign(uv.x) * reach / half_viewport * here.w;
    gl_Position = here;
    // The far end looks the other way along the stroke, and says so with a side of 2.
    float end = abs(uv.x) > 1.5 ? -1.0 : 1.0;
    float from_the_middle = uv.y < 0.0 ? end * (1.0 - 2.0 * cut(eye, other)) : 0.0;
    // Times w, to undo perspective correction.
    stroke = vec4(vec3(end * sign(uv.x) * reach, reach, 1.0) * here.w, from_the_middle);
    paint = colour;
#else
    gl_Position = gl_ProjectionMatrix * vec4(eye, 1.0);
    vec3 n = (gl_ModelViewMatrix * vec4(normal, 0.0)).xyz;
    facing = vec2(-dot(n, normalize(eye)), dot(n, KEY_LIGHT)) / max(length(n), 1e-9);
    paint = vec4(mix(colour.rgb, tint.rgb, colour.a), tint.a);
#endif
}
