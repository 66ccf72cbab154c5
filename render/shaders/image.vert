// A centred rectangle from four vertices that have no attributes.

uniform vec2 coverage; // the share of the viewport that the picture fills

out vec2 place; // 0 to 1, from the picture's top left corner

void main()
{
    place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4((2.0 * place - 1.0) * vec2(1.0, -1.0) * coverage, 0.0, 1.0);
}
