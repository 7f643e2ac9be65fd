// An entity is one point, in which the fragment shader draws a streak along its heading.
export const VERTEX = `#version 300 es
layout(location = 0) in vec2 pos;
layout(location = 1) in vec2 vel;
uniform vec2 walls;
uniform float size;
uniform bool isMissile;
flat out vec2 heading;
flat out vec3 colour;

void main() {
  heading = dot(vel, vel) > 0.0 ? normalize(vel) : vec2(1, 0);
  vec3 hue = 0.5 + 0.5 * cos(atan(heading.y, heading.x) + vec3(0.0, 2.1, 4.2));
  colour = isMissile ? vec3(1.8, 1.45, 1.05) : mix(vec3(0.03, 0.14, 0.3), vec3(1.0, 0.95, 1.15), hue);
  gl_Position = vec4((pos / walls * 2.0 - 1.0) * vec2(1, -1), 0, 1);
  gl_PointSize = size;
}`;

export const FRAGMENT = `#version 300 es
precision highp float;
uniform float size;
flat in vec2 heading;
flat in vec3 colour;
out vec4 light;

void main() {
  vec2 at = gl_PointCoord * 2.0 - 1.0;
  float along = dot(at, heading);
  float pixelsAside = abs(dot(at, vec2(-heading.y, heading.x))) * size * 0.5;
  float tail = smoothstep(-1.1, 0.6, along) * (1.0 - smoothstep(0.7, 1.0, along));
  light = vec4(colour * tail * clamp(0.75 + size * 0.035 - pixelsAside, 0.0, 1.0), 1);
}`;
