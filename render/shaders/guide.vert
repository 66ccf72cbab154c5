uniform mat4 transform;

// Metres in the optical frame, then a colour as 0xRRGGBB.
layout(location = 0) in vec4 point;

flat out vec3 colour;

void main()
{
    gl_Position = transform * vec4(point.xyz, 1.0);
    colour = unpack_colour(point.w);
}
