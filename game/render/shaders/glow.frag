// Fades a glow from its centre to nothing at the edge of its disc.

varying vec2 corner;
varying vec4 tint;

void main() {
    float fade = max(0.0, 1.0 - dot(corner, corner));
    gl_FragColor = tint * fade * fade * fade;
}
