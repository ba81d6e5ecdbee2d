// Screen-door transparency: pixels are left out in an even pattern. Nothing needs sorting, and depths stay correct.
// game/render/dissolve_zone.py explains CAMERA_FADE, BODY_FADE and BODY_AXIS.

// How much of a surface remains at this point in camera space, from 0 to 1.
float visibility(vec3 point) {
    float range = length(point);
    vec3 ray = point / range;

    // Find the point on the character's vertical axis that is nearest to this pixel's ray.
    float slope = dot(UP, ray);
    float horizontal_squared = max(1.0 - slope * slope, 1e-4);  // never zero, even for a vertical ray
    float nearest_height = (dot(FEET, ray) * slope - dot(FEET, UP)) / horizontal_squared;
    vec3 body = FEET + UP * clamp(nearest_height, BODY_AXIS.x, BODY_AXIS.y);
    float body_range = dot(body, ray);

    // Each of these goes smoothly from 0 (no) to 1 (yes). The limits are in metres.
    float overlaps_body = 1.0 - smoothstep(BODY_FADE.x, BODY_FADE.y, length(body - ray * body_range));
    float in_front_of_body = smoothstep(0.05, 0.35, body_range - range);
    float above_feet = smoothstep(0.02, 0.2, dot(point - FEET, UP));
    float far_from_camera = smoothstep(CAMERA_FADE.x, CAMERA_FADE.y, range);

    float remaining = far_from_camera * (1.0 - CONE_STRENGTH * overlaps_body * in_front_of_body);
    // While the camera follows the character, nothing below the character's feet dissolves.
    return mix(1.0, remaining, max(above_feet, 1.0 - CONE_STRENGTH));
}

// The 2x2 Bayer matrix for ordered dithering, without the bit operations that GLSL 1.20 lacks.
float bayer2(vec2 pixel) {
    pixel = mod(floor(pixel), 2.0);
    return fract(pixel.x * 0.5 + pixel.y * 0.75);
}

// Rounds `fraction` to a whole number of this pixel's samples, up or down according to an 8x8 Bayer matrix.
float dithered_coverage(float fraction) {
    vec2 pixel = gl_FragCoord.xy;
    float threshold = bayer2(pixel) + bayer2(pixel / 2.0) / 4.0 + bayer2(pixel / 4.0) / 16.0 + 1.0 / 128.0;
    return floor(fraction * SAMPLES + threshold) / SAMPLES;
}
