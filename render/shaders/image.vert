// A rectangle from four vertices that have no attributes.

uniform vec4 rectangle; // left, top, width and height, as shares of the viewport

out vec2 place; // 0 to 1, from the picture's top left corner

void main()
{
    place = vec2(gl_VertexID & 1, gl_VertexID >> 1);

    vec2 corner = rectangle.xy + place * rectangle.zw;

    gl_Position = vec4((2.0 * corner - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
