uniform vec4 tint;
varying vec4 paint;
varying vec3 facing;
varying vec3 eye;

const vec3 KEY_LIGHT = vec3(-0.40, 0.76, 0.51);  // it moves with the camera, so that no side is ever dark

void main() {
#if defined(LINES)
    gl_FragColor = vec4(paint.rgb, paint.a * clamp((facing.y - abs(facing.x)) / facing.z + 0.5, 0.0, 1.0));
#elif defined(FLAT)
    gl_FragColor = tint;
#else
    vec3 n = facing / max(length(facing), 1e-9);
    float towards = -dot(n, normalize(eye));
#ifdef GLASS
    float rim = 1.0 - abs(towards);
    gl_FragColor = vec4(paint.rgb, paint.a * (0.35 + 2.5 * rim * rim * rim));
#else
    float lit = dot(n, KEY_LIGHT) * sign(towards);
    gl_FragColor = vec4(paint.rgb * (0.56 + 0.36 * max(lit, -0.25) + 0.16 * abs(towards)), paint.a);
#endif
#endif
}
