uniform sampler2D picture;
uniform sampler2DShadow shadow_map;
uniform float cutoff;

float sunlight() {
#if !defined(SHADOWED)
    return sunshine;
#elif SHADOW_TAPS == 1
    return shadow2D(shadow_map, shadow_point).r;
#else
    vec3 a = vec3(0.9, 0.35, 0.0) * SHADOW_TEXEL, b = vec3(-0.35, 0.9, 0.0) * SHADOW_TEXEL;
    return 0.25 * (shadow2D(shadow_map, shadow_point + a).r + shadow2D(shadow_map, shadow_point - a).r
                 + shadow2D(shadow_map, shadow_point + b).r + shadow2D(shadow_map, shadow_point - b).r);
#endif
}

// Much like the sine of so many turns, and much cheaper on a software renderer.
vec2 ripple(vec2 turns) {
    vec2 x = fract(turns) * 2.0 - 1.0;
    return 4.0 * x * (1.0 - abs(x));
}

void main() {
    vec4 surface = vec4(1.0);
#ifdef TEXTURED
    surface = texture2D(picture, texture_point);
#endif
#ifdef MASK
    if (surface.a * alpha < cutoff) discard;
#endif
#ifdef BLEND
    surface.a *= alpha;
#else
    surface.a = 1.0;
#endif
#if defined(DISSOLVE) && defined(BLEND)
    surface.a *= wholeness(eye_point);
#elif defined(DISSOLVE)
    surface.a = coverage(wholeness(eye_point));
    if (surface.a == 0.0) discard;
#endif

#if defined(SILHOUETTE)
    float rim = 1.0 - abs(dot(normalize(lit), normalize(eye_point)));
    gl_FragColor = vec4(mix(vec3(0.05, 0.28, 0.36), vec3(0.65, 0.97, 1.0), rim * rim), 0.55);
#elif defined(DEPTH_ONLY)
    gl_FragColor = surface;
#else
    float sun = sunlight(), nearness = gl_FragCoord.w;  // 1 / distance
#ifdef UNBAKED
    // Shade is a little darker further off, which tells apart two walls that face the same way.
    float shade = 0.66 + 0.5 * nearness / (nearness + 0.11);
#else
    float shade = 1.0;
#endif
#ifdef SHADOWED
    surface.rgb *= mix(lit * shade, in_sun, sun);
#elif defined(UNBAKED)
    surface.rgb *= lit * mix(shade, 1.0, sun);
#else
    surface.rgb *= lit;
#endif
#ifdef WATER
    // Crossing waves tilt the surface. Where it is seen at a slant it mirrors the sky, and the crests catch the sun.
    float wave = dot(ripple(waves.zw + ripple(waves.xy) * vec2(0.27, 0.24)), vec2(1.0));
    float detail = clamp(nearness * 22.0 - 0.35, 0.0, 1.0);  // far ripples would be smaller than pixels
    float slant = 1.0 - abs(height) * inversesqrt(dot(eye_point, eye_point)) + wave * 0.05 * detail;
    float mirror = clamp(slant * slant * slant * slant, 0.0, 0.8);
    surface = mix(surface, vec4(vec3(0.62, 0.8, 0.9) * (0.7 + 0.3 * sun), 1.0), mirror);
    surface += detail * (0.03 + 0.13 * sun) * (1.0 - smoothstep(0.0, 0.3, abs(wave - 0.9)));
#endif
    gl_FragColor = vec4(mix(HAZE_COLOUR, surface.rgb, nearness / (nearness + HAZE_PER_METRE)), surface.a);
#endif
}
