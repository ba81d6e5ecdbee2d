uniform sampler2D picture;
uniform sampler2DShadow shadow_map;
uniform vec4 haze;  // colour, and thickness a metre
uniform float shadow_texel;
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
uniform float time;
#endif

float sunlight() {
#if !defined(SHADOW_TAPS) || defined(UNLIT)
    return 1.0;
#elif SHADOW_TAPS == 1
    return shadow2D(shadow_map, shadow_point).r;
#else
    vec3 a = vec3(0.9, 0.35, 0.0) * shadow_texel, b = vec3(-0.35, 0.9, 0.0) * shadow_texel;
    return 0.25 * (shadow2D(shadow_map, shadow_point + a).r + shadow2D(shadow_map, shadow_point - a).r
                 + shadow2D(shadow_map, shadow_point + b).r + shadow2D(shadow_map, shadow_point - b).r);
#endif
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

#if defined(SILHOUETTE)
    float rim = 1.0 - abs(dot(normalize(world_point), normalize(eye_point)));
    gl_FragColor = vec4(mix(vec3(0.05, 0.28, 0.36), vec3(0.65, 0.97, 1.0), rim * rim), 0.55);
#elif defined(DEPTH_ONLY)
    gl_FragColor = surface;
#else
    float sun = sunlight();
    surface.rgb *= mix(in_shade, in_sun, sun);
#ifdef WATER
    // Crossing waves tilt the surface. Where it is seen at a slant it mirrors the sky, and the crests catch the sun.
    vec2 p = world_point.xz;
    float wave = sin(p.x * 3.1 + 1.7 * sin(p.y * 1.9 + time * 0.9) + time * 1.3)
               + sin(p.y * 3.7 + 1.5 * sin(p.x * 2.3 - time * 0.7) - time * 1.1);
    float slant = 1.0 - abs(dot(normalize(eye_point), gl_NormalMatrix[1])) + wave * 0.05;
    float mirror = clamp(slant * slant * slant * slant, 0.0, 0.8);
    surface = mix(surface, vec4(vec3(0.62, 0.8, 0.9) * (0.7 + 0.3 * sun), 1.0), mirror);
    surface += (0.03 + 0.13 * sun) * (1.0 - smoothstep(0.0, 0.3, abs(wave - 0.9)));
#endif
    float distance = 1.0 / gl_FragCoord.w;
    gl_FragColor = vec4(mix(haze.rgb, surface.rgb, 1.0 / (1.0 + haze.a * distance)), surface.a);
#endif
}
