// Turns four vertices at a glow's centre into a square that faces the camera (a billboard).

attribute vec3 position;  // the centre
attribute vec3 normal;    // xy says which corner this is, from -1 to 1, and z is the radius. A flame's is negative
attribute vec4 colour;

varying vec2 corner;
varying vec4 tint;
varying float is_flame;

const vec2 FLAME_PROPORTIONS = vec2(0.62, 1.0);

void main() {
    float radius = abs(normal.z);
    is_flame = float(normal.z < 0.0);
    corner = normal.xy;
    vec4 point = gl_ModelViewMatrix * vec4(position, 1.0);
    float range = length(point.xyz);
    point.xy += corner * radius * mix(vec2(1.0), FLAME_PROPORTIONS, is_flame);
    point.xyz *= max(0.3, 1.0 - 0.6 * radius / range);  // move it towards the camera, so that its wall does not cut it
    gl_Position = gl_ProjectionMatrix * point;
    float opacity = clamp(range / radius - 1.0, 0.0, 1.0);  // fade it out before the camera enters it
    tint = colour * vec4(vec3(max(opacity, is_flame)), opacity);
}
