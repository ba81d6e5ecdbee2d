// Fades a glow from its centre to nothing at the edge of its disc, or draws a flame.

varying vec2 corner;
varying vec4 tint;
varying float is_flame;

const vec3 FLAME_EDGE = vec3(1.0, 0.3, 0.04);
const vec3 FLAME_CORE = vec3(1.0, 0.96, 0.62);

// A teardrop that is hottest low in the middle. Instead of a colour, `tint` holds the sway of its middle and its tip,
// its height as a fraction of the quad's, and its opacity.
vec4 flame() {
    float up = min((corner.y + 1.0) / (2.0 * tint.z), 1.0);
    float middle = tint.x * up * (1.0 - up) + tint.y * up * up;
    float half_width = 1.9 * sqrt(max(up, 0.0)) * (1.0 - up) * (1.0 - 0.55 * up);
    float inside = half_width - abs(corner.x - middle);
    float heat = clamp(3.0 * inside - 0.6 * up, 0.0, 1.0);
    return vec4(mix(FLAME_EDGE, FLAME_CORE, heat), 0.9) * clamp(12.0 * inside, 0.0, 1.0) * tint.a;
}

void main() {
    float fade = max(0.0, 1.0 - dot(corner, corner));
    gl_FragColor = is_flame > 0.5 ? flame() : tint * fade * fade * fade;
}
