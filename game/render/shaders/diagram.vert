// A diagram's solids, or with LINES its strokes: each a quad that is widened on the screen.
attribute vec3 position;
attribute vec3 normal;  // for a stroke, its other end
attribute vec2 uv;      // for a stroke, which side this corner is on, and half its width in pixels
attribute vec4 colour;  // for a solid, alpha says how much of the tint this vertex takes
uniform vec4 tint;
uniform vec2 half_viewport;
varying vec4 paint;
varying vec3 facing;
varying vec3 eye;

#ifdef LINES
const float NEAR = -0.2;

vec3 ahead_of_the_eye(vec3 end, vec3 other) {
    return end.z > NEAR && other.z < NEAR ? mix(end, other, (end.z - NEAR) / (end.z - other.z)) : end;
}
#endif

void main() {
    eye = (gl_ModelViewMatrix * vec4(position, 1.0)).xyz;
#ifdef LINES
    vec3 other = (gl_ModelViewMatrix * vec4(normal, 1.0)).xyz;
    vec4 here = gl_ProjectionMatrix * vec4(ahead_of_the_eye(eye, other), 1.0);
    vec4 there = gl_ProjectionMatrix * vec4(ahead_of_the_eye(other, eye), 1.0);
    vec2 along = (there.xy / there.w - here.xy / here.w) * half_viewport;
    along /= max(length(along), 1e-6);
    float reach = uv.y + 1.0;
    here.xy += vec2(-along.y, along.x) * sign(uv.x) * reach / half_viewport * here.w;
    gl_Position = here;
    // The far end looks the other way along the stroke, and says so with a side of 2.
    float across = abs(uv.x) > 1.5 ? -sign(uv.x) : sign(uv.x);
    facing = vec3(across * reach * here.w, uv.y * here.w, here.w);  // times w, to undo perspective correction
    paint = colour;
#else
    gl_Position = gl_ProjectionMatrix * vec4(eye, 1.0);
    facing = (gl_ModelViewMatrix * vec4(normal, 0.0)).xyz;
    paint = vec4(mix(colour.rgb, tint.rgb, colour.a), tint.a);
#endif
}
