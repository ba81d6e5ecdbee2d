// Shared by surface.vert and surface.frag. These #defines select a variant of the surface shader:
//
//   TEXTURED       the material has a texture
//   MASK           pixels whose alpha is below `cutoff` are discarded
//   BLEND          the material is translucent
//   UNLIT          the material ignores light
//   UNBAKED        the mesh has no baked light
//   WATER          the surface has ripples and reflects the sky
//   FOAM           the surface is foam, which is thicker where the vertices' alpha is greater
//   JOINTS n       the mesh is skinned, with up to n joints
//   SHADOW_LOOKUP  a shadow's edge may cross these triangles
//   DISSOLVE       pixels in the dissolve zone are left out (see dissolve.glsl)
//   SILHOUETTE     draw the hidden parts of the character
//   DEPTH_ONLY     draw into the shadow map
//
// game/render/lighting.py defines the level's constants, such as SUN_COLOUR, and fills the array below.

// The values that are the same for a whole view, in one array so that one call sets them. Vectors are in camera space.
uniform vec4 frame[9];
#define SUN_DIRECTION frame[0].xyz
#define FLICKER frame[0].w
#define UP frame[1].xyz
#define SHADOW_NORMAL_OFFSET frame[1].w
#define SUN_BEARING frame[2].xyz
#define TIME frame[2].w
#define FEET frame[3].xyz
#define CONE_STRENGTH frame[3].w
#define SAMPLES frame[4].w
#define CAMERA_TO_SHADOW_MAP mat4(frame[5], frame[6], frame[7], frame[8])

#if !defined(DEPTH_ONLY) && !defined(SILHOUETTE)
#define SHADED
#endif
// A pixel reads the shadow map only where a shadow's edge may fall. Elsewhere its vertices say whether it is sunlit.
#if defined(SHADED) && defined(SHADOW_LOOKUP) && defined(HAS_SHADOW_MAP) && !defined(UNLIT)
#define READS_SHADOW_MAP
#endif

varying vec2 texture_point;
varying vec3 lit;  // the lit colour. With READS_SHADOW_MAP it is the colour in shade, and with SILHOUETTE the normal
#ifdef READS_SHADOW_MAP
varying vec3 lit_in_sun;
varying vec3 shadow_point;
#else
varying float sunshine;  // 1 in sunlight and 0 in shade
#endif
#if defined(BLEND) || defined(MASK)
varying float alpha;
#endif
#if defined(WATER) || defined(FOAM)
varying vec4 wave_phases;
#endif
#ifdef WATER
varying vec3 sight;  // from the camera to the surface, along the model's axes
#endif
#if defined(SILHOUETTE) || defined(DISSOLVE)
varying vec3 camera_point;  // the position in camera space
#endif
