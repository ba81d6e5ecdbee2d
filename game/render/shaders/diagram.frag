// Colours a diagram's strokes (LINES), or its solids: FLAT, GLASS or lit. diagram.vert explains the varyings.

uniform vec4 tint;
varying vec4 paint;
#ifdef LINES
varying vec4 stroke;
#else
varying vec2 cosines;
#endif

void main() {
#if defined(LINES)
    float coverage = clamp((stroke.y - abs(stroke.x)) / stroke.z, 0.0, 1.0);  // falls to 0 over the outermost pixel
    float fade = 1.0 - stroke.w * stroke.w;
    gl_FragColor = vec4(paint.rgb, paint.a * coverage * fade);
#elif defined(FLAT)
    gl_FragColor = tint;
#elif defined(GLASS)
    float rim = 1.0 - abs(cosines.x);
    float transparency = 1.0 - paint.a * (0.35 + 2.5 * rim * rim * rim);
    gl_FragColor = vec4(paint.rgb, 1.0 - transparency * transparency);  // squared, to stand for the far side too
#else
    float diffuse = cosines.x < 0.0 ? -cosines.y : cosines.y;  // the back of a surface has the opposite normal
    float brightness = 0.56 + 0.36 * max(diffuse, -0.25) + 0.16 * abs(cosines.x);
    gl_FragColor = vec4(paint.rgb * brightness, paint.a);
#endif
}
