// What is the same for a whole view, in one array so that one call sets it. Directions are in the camera's space.
// game/render/lighting.py fills it, and defines the level's constants.
uniform vec4 frame[9];
#define SUN_DIRECTION frame[0].xyz
#define FLICKER frame[0].w
#define UP frame[1].xyz
#define SHADOW_OFFSET frame[1].w
#define SUN_BEARING frame[2].xyz
#define TIME frame[2].w
#define FEET frame[3].xyz
#define WATCHING frame[3].w
#define SAMPLES frame[4].w
#define EYE_TO_SHADOW mat4(frame[5], frame[6], frame[7], frame[8])

#if !defined(DEPTH_ONLY) && !defined(SILHOUETTE)
#define SHADED
#endif
// Only where a shadow's edge may fall does a pixel look it up. Elsewhere the vertices know whether they are in the sun.
#if defined(SHADED) && defined(LOOK_UP) && defined(SHADOW_TAPS) && !defined(UNLIT)
#define SHADOWED
#endif

varying vec2 texture_point;
varying vec3 lit;  // in the shade, if SHADOWED
#ifdef SHADOWED
varying vec3 in_sun;
varying vec3 shadow_point;
#else
varying float sunshine;
#endif
#if defined(BLEND) || defined(MASK)
varying float alpha;
#endif
#ifdef WATER
varying vec4 waves;
varying float height;  // over the eye
#endif
#if defined(WATER) || defined(SILHOUETTE) || defined(DISSOLVE)
varying vec3 eye_point;
#endif
