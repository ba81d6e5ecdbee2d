// Lighting is worked out per vertex. Near a shadow's edge that is done twice, in sun and in shade, and pixels mix them.
// Everything is in the camera's space, which gl_ModelViewMatrix (set by glLoadMatrixf) takes vertices to.

attribute vec3 position;
attribute vec3 normal;
attribute vec2 uv;
attribute vec4 colour;
attribute vec4 light;  // baked: lamplight, then how much of the sky is in view
attribute float sunlit;

#ifdef JOINTS
attribute vec4 joints;
attribute vec4 weights;
uniform vec4 palette[3 * JOINTS];  // three rows of a matrix for each joint

vec4 skin_row(int row) {
    ivec4 at = ivec4(joints) * 3 + row;
    return palette[at.x] * weights.x + palette[at.y] * weights.y + palette[at.z] * weights.z + palette[at.w] * weights.w;
}
#endif

// Linear light to the screen's, rolling off highlights so that sunlit stone keeps its colour.
vec3 display(vec3 linear) {
    vec3 root = sqrt(1.18 * linear / (1.0 + 0.3 * linear));
    return mix(root, sqrt(root), 0.145);  // nearly the power 1 / 2.2, for far less work
}

void main() {
    vec4 point = vec4(position, 1.0);
    vec3 facing = normal;
#ifdef JOINTS
    vec4 x = skin_row(0), y = skin_row(1), z = skin_row(2);
    point = vec4(dot(x, point), dot(y, point), dot(z, point), 1.0);
    facing = vec3(dot(x.xyz, normal), dot(y.xyz, normal), dot(z.xyz, normal));
#endif
    vec4 eye = gl_ModelViewMatrix * point;
    facing = normalize(gl_NormalMatrix * facing);
#ifdef SILHOUETTE
    // Brought nearer along the line of sight, so that the floor under the boots doesn't count as hiding them.
    eye.xyz *= max(0.2, 1.0 - 0.55 / length(eye.xyz));
    lit = facing;
#endif
#ifdef WATER
    waves = position.zxxz * vec4(0.30, 0.37, 0.49, 0.59) + TIME * vec4(0.14, -0.11, 0.21, -0.18);
    height = dot(eye.xyz, UP);
#endif
#if defined(WATER) || defined(SILHOUETTE) || defined(DISSOLVE)
    eye_point = eye.xyz;
#endif
    gl_Position = gl_ProjectionMatrix * eye;
    texture_point = uv;
#if defined(BLEND) || defined(MASK)
    alpha = colour.a;
#endif

#ifdef LOOK_UP
    float sun = 1.0;  // with no shadow map
#else
    float sun = sunlit;
#endif
#ifndef SHADOWED
    sunshine = sun;
#endif
#ifdef SHADED
    float to_sun = dot(facing, SUN_DIRECTION);
    // Faces turned from the sun catch what it bounces off the far walls; this keeps shapes readable in shade.
    float bounced = 0.8 - 0.2 * dot(facing, SUN_BEARING);
    vec3 ambient = mix(BOUNCE_COLOUR * bounced, SKY_COLOUR, 0.5 + 0.5 * dot(facing, UP)) * light.a + light.rgb * FLICKER;
#ifdef JOINTS
    // A rim of light lifts the explorer off the background.
    float rim = 1.0 - abs(dot(facing, normalize(eye.xyz)));  // can round to below 0, where pow is undefined
    ambient += (SKY_COLOUR * 0.5 + 0.1) * (0.3 + rim * rim);
#endif
#if defined(UNLIT)
    lit = pow(colour.rgb, vec3(1.0 / 2.2));
#elif defined(SHADOWED)
    lit = display(colour.rgb * ambient);
    in_sun = display(colour.rgb * (ambient + SUN_COLOUR * max(to_sun, 0.0)));
    // Looking the shadow up a little off the surface stops it from shading itself in stripes.
    shadow_point = (EYE_TO_SHADOW * vec4(eye.xyz + facing * SHADOW_OFFSET, 1.0)).xyz;
#else
    lit = display(colour.rgb * (ambient + SUN_COLOUR * max(to_sun, 0.0) * sun));
#endif
#endif
}
