uniform sampler2D picture;
uniform sampler2DShadow shadow_map;
uniform float cutoff;

varying vec2 texture_point;
varying vec3 shadow_point;
varying vec3 in_shade;
varying vec3 in_sun;
#if defined(BLEND) || defined(MASK)
varying float alpha;
#endif
#if defined(WATER) || defined(SILHOUETTE)
varying vec3 eye_point;
varying vec3 world_point;
#endif

float sunlight() {
// A strict driver refuses a varying that is read here but never written, even if nothing calls this.
#if !defined(SHADOW_TAPS) || defined(UNLIT) || defined(DEPTH_ONLY)
    return 1.0;
#else
#if SHADOW_TAPS == 1
    return shadow2D(shadow_map, shadow_point).r;
#else
    vec3 a = vec3(0.9, 0.35, 0.0) * SHADOW_TEXEL, b = vec3(-0.35, 0.9, 0.0) * SHADOW_TEXEL;
    return 0.25 * (shadow2D(shadow_map, shadow_point + a).r + shadow2D(shadow_map, shadow_point - a).r
                 + shadow2D(shadow_map, shadow_point + b).r + shadow2D(shadow_map, shadow_point - b).r);
#endif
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
    surface.a *= wholeness(seen_point);
#elif defined(DISSOLVE)
    surface.a = coverage(wholeness(seen_point));
    if (surface.a == 0.0) discard;
#endif

#if defined(SILHOUETTE)
    float rim = 1.0 - abs(dot(normalize(world_point), normalize(eye_point)));
    gl_FragColor = vec4(mix(vec3(0.05, 0.28, 0.36), vec3(0.65, 0.97, 1.0), rim * rim), 0.55);
#elif defined(DEPTH_ONLY)
    gl_FragColor = surface;
#else
    float sun = sunlight();
#ifdef UNBAKED
    // Shade is a little darker further off, which tells apart two walls that face the same way.
    surface.rgb *= mix(in_shade * (0.66 + 0.5 * gl_FragCoord.w / (gl_FragCoord.w + 0.11)), in_sun, sun);
#else
    surface.rgb *= mix(in_shade, in_sun, sun);
#endif
#ifdef WATER
    // Crossing waves tilt the surface. Where it is seen at a slant it mirrors the sky, and the crests catch the sun.
    vec2 p = world_point.xz;
    vec2 bend = ripple(p.yx * vec2(0.30, 0.37) + TIME * vec2(0.14, -0.11)) * vec2(0.27, 0.24);
    float wave = dot(ripple(p * vec2(0.49, 0.59) + bend + TIME * vec2(0.21, -0.18)), vec2(1.0));
    float nearness = clamp(gl_FragCoord.w * 22.0 - 0.35, 0.0, 1.0);  // far ripples would be smaller than pixels
    float slant = 1.0 - abs(dot(normalize(eye_point), UP)) + wave * 0.05 * nearness;
    float mirror = clamp(slant * slant * slant * slant, 0.0, 0.8);
    surface = mix(surface, vec4(vec3(0.62, 0.8, 0.9) * (0.7 + 0.3 * sun), 1.0), mirror);
    surface += nearness * (0.03 + 0.13 * sun) * (1.0 - smoothstep(0.0, 0.3, abs(wave - 0.9)));
#endif
    // gl_FragCoord.w is 1 / distance.
    gl_FragColor = vec4(mix(HAZE_COLOUR, surface.rgb, gl_FragCoord.w / (gl_FragCoord.w + HAZE_PER_METRE)), surface.a);
#endif
}
