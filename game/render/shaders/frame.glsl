// What is the same for a whole view, in one array so that one call sets it. Directions are in the camera's space.
uniform vec4 frame[14];
#define SUN_DIRECTION frame[0].xyz
#define FLICKER frame[0].w
#define UP frame[1].xyz
#define SHADOW_OFFSET frame[1].w
#define SUN_COLOUR frame[2].rgb
#define TIME frame[2].w
#define SKY_COLOUR frame[3].rgb
#define SHADOW_TEXEL frame[3].w
#define BOUNCE_COLOUR frame[4].rgb
#define SAMPLES frame[4].w
#define HAZE_COLOUR frame[5].rgb
#define HAZE_PER_METRE frame[5].w
#define SUN_BEARING frame[6].xyz
#define EYE_TO_SHADOW mat4(frame[7], frame[8], frame[9], frame[10])
#define FEET frame[11].xyz
#define WATCHING frame[11].w
#define LENS_FADE frame[12].xy
#define BODY_FADE frame[12].zw
#define BODY_AXIS frame[13].xy
