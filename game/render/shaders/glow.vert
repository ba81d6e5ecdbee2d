attribute vec3 position;  // the centre
attribute vec3 normal;    // which corner this is, and the radius
attribute vec4 colour;

varying vec2 corner;
varying vec4 tint;

void main() {
    // Spread out in the camera's space, so that it always faces the camera; and pulled forward, clear of its wall.
    vec4 eye = gl_ModelViewMatrix * vec4(position, 1.0);
    float range = length(eye.xyz);
    eye.xy += normal.xy * normal.z;
    eye.xyz *= max(0.3, 1.0 - 0.6 * normal.z / range);
    gl_Position = gl_ProjectionMatrix * eye;
    corner = normal.xy;
    tint = colour * clamp(range / normal.z - 1.0, 0.0, 1.0);
}
