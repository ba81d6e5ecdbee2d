// Blends drifting clouds over the sky's colour.

uniform sampler2D picture;
uniform float time;

varying vec3 sky;
varying vec3 cloud_point;

const float CLOUD_SPEED = 0.0012;  // texture widths per second

void main() {
    vec4 cloud = texture2D(picture, cloud_point.xy + time * CLOUD_SPEED);
    gl_FragColor = vec4(mix(sky, cloud.rgb, cloud.a * cloud_point.z), 1.0);
}
