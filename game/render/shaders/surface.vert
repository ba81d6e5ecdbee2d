// Moves each vertex into camera space, and computes its lighting there.
// gl_ModelViewMatrix is the matrix that game/render/surfaces.py gave to glLoadMatrixf.

attribute vec3 position;
attribute vec3 normal;
attribute vec2 uv;
attribute vec4 colour;
attribute vec4 light;    // baked light: rgb is lamplight, and a is the fraction of the sky that is visible
attribute float sunlit;  // 1 if the scenery casts no shadow here

#ifdef JOINTS
attribute vec4 joints;
attribute vec4 weights;
uniform vec4 palette[3 * JOINTS];  // the top three rows of each joint's matrix

// One row of the weighted mean of this vertex's four joint matrices.
vec4 skin_row(int row) {
    ivec4 at = ivec4(joints) * 3 + row;
    return palette[at.x] * weights.x + palette[at.y] * weights.y + palette[at.z] * weights.z + palette[at.w] * weights.w;
}
#endif

// Converts linear light to a screen colour. Highlights are compressed, so that sunlit stone keeps its colour.
vec3 tone_map(vec3 linear) {
    vec3 root = sqrt(1.18 * linear / (1.0 + 0.3 * linear));
    return mix(root, sqrt(root), 0.145);  // close to the power 1 / 2.2, and much faster
}

void main() {
    vec4 model_position = vec4(position, 1.0);
    vec3 model_normal = normal;
#ifdef JOINTS
    vec4 row_x = skin_row(0);
    vec4 row_y = skin_row(1);
    vec4 row_z = skin_row(2);
    model_position = vec4(dot(row_x, model_position), dot(row_y, model_position), dot(row_z, model_position), 1.0);
    model_normal = vec3(dot(row_x.xyz, normal), dot(row_y.xyz, normal), dot(row_z.xyz, normal));
#endif

    vec4 point = gl_ModelViewMatrix * model_position;  // the camera's rotation is applied here
    vec3 unit_normal = normalize(gl_NormalMatrix * model_normal);
#ifdef SILHOUETTE
    // Move the vertex 0.55 m towards the camera, so that the floor does not count as hiding the character's feet.
    point.xyz *= max(0.2, 1.0 - 0.55 / length(point.xyz));
    lit = unit_normal;
#endif
    gl_Position = gl_ProjectionMatrix * point;

    texture_point = uv;
#if defined(BLEND) || defined(MASK)
    alpha = colour.a;
#endif
#if defined(WATER) || defined(FOAM)
    // Four waves, each with its own wavelength and speed.
    wave_phases = position.zxxz * vec4(0.30, 0.37, 0.49, 0.59) + TIME * vec4(0.14, -0.11, 0.21, -0.18);
#endif
#ifdef WATER
    sight = point.xyz * gl_NormalMatrix;  // multiplying from this side undoes the rotation
#endif
#if defined(SILHOUETTE) || defined(DISSOLVE)
    camera_point = point.xyz;
#endif

#ifdef SHADOW_LOOKUP
    float sun = 1.0;  // used only if there is no shadow map
#else
    float sun = sunlit;
#endif
#ifndef READS_SHADOW_MAP
    sunshine = sun;
#endif

#ifdef SHADED
    float cosine_to_sun = dot(unit_normal, SUN_DIRECTION);
    // A surface that faces away from the sun receives light reflected by the walls. This shows its shape in shade.
    float bounce = 0.8 - 0.2 * dot(unit_normal, SUN_BEARING);
    vec3 daylight = mix(BOUNCE_COLOUR * bounce, SKY_COLOUR, 0.5 + 0.5 * dot(unit_normal, UP));
    vec3 ambient = daylight * light.a + light.rgb * FLICKER;
#ifdef JOINTS
    // Rim lighting makes the character stand out. `rim` can round to below 0, so pow() must not be used on it.
    float rim = 1.0 - abs(dot(unit_normal, normalize(point.xyz)));
    ambient += (SKY_COLOUR * 0.5 + 0.1) * (0.3 + rim * rim);
#endif
#if defined(UNLIT)
    lit = pow(colour.rgb, vec3(1.0 / 2.2));
#elif defined(READS_SHADOW_MAP)
    // Compute the colour both in shade and in sunlight. Each pixel will mix the two.
    lit = tone_map(colour.rgb * ambient);
    lit_in_sun = tone_map(colour.rgb * (ambient + SUN_COLOUR * max(cosine_to_sun, 0.0)));
    // Reading the map a little above the surface stops the surface from shadowing itself in stripes.
    shadow_point = (CAMERA_TO_SHADOW_MAP * vec4(point.xyz + unit_normal * SHADOW_NORMAL_OFFSET, 1.0)).xyz;
#else
    lit = tone_map(colour.rgb * (ambient + SUN_COLOUR * max(cosine_to_sun, 0.0) * sun));
#endif
#endif
}
