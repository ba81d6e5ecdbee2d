// Copies a picture, which the texture filter enlarges.

uniform sampler2D picture;

varying vec2 point;

void main() {
    gl_FragColor = texture2D(picture, point);
}
