attribute vec3 position;  // a direction
attribute vec4 colour;

varying vec3 sky;
varying vec3 cloud_point;

void main() {
    // w = 0 makes it a direction, which the camera's position doesn't affect. z = w puts it behind everything.
    gl_Position = (gl_ProjectionMatrix * (gl_ModelViewMatrix * vec4(position, 0.0))).xyww;
    sky = colour.rgb;
    cloud_point = vec3(position.xz / (abs(position.y) + 0.22) * 0.16, colour.a);
}
