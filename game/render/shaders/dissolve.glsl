// A screen door: pixels are left out in an even pattern, so nothing needs sorting and the depth buffer stays right.

// How much is left of a surface at this point in the camera's space, from 0 to 1.
float wholeness(vec3 point) {
    float range = length(point);
    vec3 ray = point / range;
    // The point of her axis that this pixel's ray passes nearest.
    float slope = dot(UP, ray);
    float rise = (dot(FEET, ray) * slope - dot(FEET, UP)) / max(1.0 - slope * slope, 1e-4);
    vec3 body = FEET + UP * clamp(rise, BODY_AXIS.x, BODY_AXIS.y);
    float along = dot(body, ray);
    float covers = 1.0 - smoothstep(BODY_FADE.x, BODY_FADE.y, length(body - ray * along));
    float in_front = smoothstep(0.05, 0.35, along - range);
    float above_her_floor = smoothstep(0.02, 0.2, dot(point - FEET, UP));
    float left = smoothstep(LENS_FADE.x, LENS_FADE.y, range) * (1.0 - WATCHING * covers * in_front);
    return mix(1.0, left, max(above_her_floor, 1.0 - WATCHING));
}

// Bayer's ordered thresholds, without the bit operations that GLSL 1.20 lacks.
float bayer2(vec2 pixel) {
    pixel = mod(floor(pixel), 2.0);
    return fract(pixel.x * 0.5 + pixel.y * 0.75);
}

// The share of this pixel's samples to draw. With multisampling the pattern has only the steps between those to fill.
float coverage(float share) {
    vec2 pixel = gl_FragCoord.xy;
    float threshold = bayer2(pixel) + bayer2(pixel / 2.0) / 4.0 + bayer2(pixel / 4.0) / 16.0 + 1.0 / 128.0;
    return floor(share * SAMPLES + threshold) / SAMPLES;
}
