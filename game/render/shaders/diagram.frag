uniform vec4 tint;
varying vec4 paint;
#ifdef LINES
varying vec4 stroke;
#else
varying vec2 facing;
#endif

void main() {
#if defined(LINES)
    float covered = clamp((stroke.y - abs(stroke.x)) / stroke.z, 0.0, 1.0);
    gl_FragColor = vec4(paint.rgb, paint.a * covered * (1.0 - stroke.w * stroke.w));
#elif defined(FLAT)
    gl_FragColor = tint;
#elif defined(GLASS)
    float rim = 1.0 - abs(facing.x);
    float clear = 1.0 - paint.a * (0.35 + 2.5 * rim * rim * rim);
    gl_FragColor = vec4(paint.rgb, 1.0 - clear * clear);  // the near side stands for the far one too
#else
    float lit = facing.x < 0.0 ? -facing.y : facing.y;
    gl_FragColor = vec4(paint.rgb * (0.56 + 0.36 * max(lit, -0.25) + 0.16 * abs(facing.x)), paint.a);
#endif
}
