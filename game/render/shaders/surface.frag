// Colours each pixel of a surface from its texture, the vertices' lighting, the shadow map and the haze.

uniform sampler2D picture;
uniform sampler2DShadow shadow_map;
uniform float cutoff;

const vec3 SILHOUETTE_CENTRE = vec3(0.05, 0.28, 0.36);
const vec3 SILHOUETTE_RIM = vec3(0.65, 0.97, 1.0);
const float SILHOUETTE_OPACITY = 0.55;

// How much sunlight reaches this pixel, from 0 to 1.
float sunlight() {
#if !defined(READS_SHADOW_MAP)
    return sunshine;
#elif defined(ONE_SHADOW_TAP)
    return shadow2D(shadow_map, shadow_point).r;
#else
    // The mean of four lookups in a tilted cross softens the shadow's edge.
    vec3 a = vec3(0.9, 0.35, 0.0) * SHADOW_TEXEL;
    vec3 b = vec3(-0.35, 0.9, 0.0) * SHADOW_TEXEL;
    return 0.25 * (shadow2D(shadow_map, shadow_point + a).r + shadow2D(shadow_map, shadow_point - a).r
                 + shadow2D(shadow_map, shadow_point + b).r + shadow2D(shadow_map, shadow_point - b).r);
#endif
}

// A wave with period 1 that is shaped like a sine wave, and is much faster on a software renderer.
vec2 ripple(vec2 phase) {
    vec2 x = fract(phase) * 2.0 - 1.0;
    return 4.0 * x * (1.0 - abs(x));
}

#ifdef WATER
// The colour of the sky in a unit direction that points upward. The clouds are made of waves, because reading the sky's
// texture for every pixel of a lake is slow on a software renderer.
vec3 reflected_sky(vec3 direction) {
    float nearness = 1.0 / (direction.y + 0.14);
    float height = direction.y * nearness * HAS_SKY;  // 0 at the horizon, where there is only haze
    vec2 point = direction.xz * nearness * 0.3 + TIME * 0.004;
    vec2 billows = ripple(point + ripple(point.yx * 1.7) * 0.21);
    float cloud = clamp(2.2 * billows.x * billows.y - 0.35, 0.0, 0.9);
    return mix(HAZE_COLOUR, mix(ZENITH_COLOUR, vec3(1.15), cloud), height);
}
#endif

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
    surface.a *= visibility(camera_point);
#elif defined(DISSOLVE)
    surface.a = dithered_coverage(visibility(camera_point));
    if (surface.a == 0.0) discard;
#endif

#if defined(SILHOUETTE)
    float rim = 1.0 - abs(dot(normalize(lit), normalize(camera_point)));
    gl_FragColor = vec4(mix(SILHOUETTE_CENTRE, SILHOUETTE_RIM, rim * rim), SILHOUETTE_OPACITY);
#elif defined(DEPTH_ONLY)
    gl_FragColor = surface;
#else
    float sun = sunlight();
    float inverse_depth = gl_FragCoord.w;  // 1 / metres
#ifdef UNBAKED
    // Shade is a little darker further away, which separates two walls that face the same way.
    float shade = 0.66 + 0.5 * inverse_depth / (inverse_depth + 0.11);
#else
    float shade = 1.0;
#endif
#ifdef READS_SHADOW_MAP
    surface.rgb *= mix(lit * shade, lit_in_sun, sun);
#elif defined(UNBAKED)
    surface.rgb *= lit * mix(shade, 1.0, sun);
#else
    surface.rgb *= lit;
#endif
#ifdef WATER
    // Crossing waves tilt the surface. Seen at a grazing angle it reflects the sky, and its crests reflect the sun.
    vec2 tilt = ripple(wave_phases.zw + ripple(wave_phases.xy) * vec2(0.27, 0.24));
    float wave = tilt.x + tilt.y;
    float detail = clamp(inverse_depth * 22.0 - 0.35, 0.0, 1.0);  // distant ripples would be smaller than pixels
    vec3 mirrored = normalize(sight) + vec3(tilt.x, wave, tilt.y) * (0.002 + 0.012 * detail);
    mirrored.y = abs(mirrored.y);
    float grazing = 1.0 - mirrored.y;
    float reflectance = 0.16 + 0.62 * grazing * grazing * grazing;
    surface = mix(surface, vec4(reflected_sky(mirrored) * (0.7 + 0.3 * sun), 1.0), reflectance);
    float crest = 1.0 - smoothstep(0.0, 0.3, abs(wave - 0.9));
    surface += detail * (0.02 + 0.07 * sun) * crest;
#endif
#ifdef FOAM
    // A white rim whose edge the waves push to and fro, and a thinner line that drifts away from it.
    vec2 swell = ripple(2.0 * wave_phases.zw + ripple(wave_phases.xy) * 0.5);
    float nearness = alpha + 0.09 * (swell.x + swell.y);
    float rim = smoothstep(0.6, 0.7, nearness);
    float drifting = smoothstep(0.78, 0.95, ripple(vec2(1.6 * nearness + 0.22 * TIME)).x);
    surface.a = max(0.85 * rim, min(1.6 * alpha, 0.65) * drifting);
#endif
    float clarity = inverse_depth / (inverse_depth + HAZE_PER_METRE);
    gl_FragColor = vec4(mix(HAZE_COLOUR, surface.rgb, clarity), surface.a);
#endif
}
