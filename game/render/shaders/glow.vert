// Turns four vertices at a glow's centre into a square that faces the camera (a billboard).

attribute vec3 position;  // the centre
attribute vec3 normal;    // xy says which corner this is, from -1 to 1, and z is the radius
attribute vec4 colour;

varying vec2 corner;
varying vec4 tint;

void main() {
    float radius = normal.z;
    corner = normal.xy;
    vec4 point = gl_ModelViewMatrix * vec4(position, 1.0);
    float range = length(point.xyz);
    point.xy += corner * radius;
    point.xyz *= max(0.3, 1.0 - 0.6 * radius / range);  // move it towards the camera, so that its wall does not cut it
    gl_Position = gl_ProjectionMatrix * point;
    tint = colour * clamp(range / radius - 1.0, 0.0, 1.0);  // fade it out before the camera enters it
}
