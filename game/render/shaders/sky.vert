// Places the sky dome infinitely far away, and projects a flat layer of clouds onto it.

attribute vec3 position;  // a direction
attribute vec4 colour;    // the sky's colour, with the clouds' opacity as alpha

varying vec3 sky;
varying vec3 cloud_point;  // texture coordinates, and the clouds' opacity

const float CLOUD_SCALE = 0.16;
const float CLOUD_CURVATURE = 0.22;  // stops the layer from stretching to infinity at the horizon

void main() {
    // w = 0 makes it a direction, which the camera's position does not affect. z = w puts it behind everything.
    gl_Position = (gl_ProjectionMatrix * (gl_ModelViewMatrix * vec4(position, 0.0))).xyww;
    sky = colour.rgb;
    cloud_point = vec3(position.xz / (abs(position.y) + CLOUD_CURVATURE) * CLOUD_SCALE, colour.a);
}
