uniform mat4 transform;
uniform float footprint; // of a point in screen pixels, where sensor and eye are equally far away
uniform float max_size;
uniform bool true_colour;

// Metres in the optical frame, then a value for the scale or a true colour as 0xRRGGBB.
layout(location = 0) in vec4 point;

flat out vec3 colour;

void main()
{
    gl_Position = transform * vec4(point.xyz, 1.0);
    // As large as the patch that its pixel saw, so that surfaces close.
    gl_PointSize = clamp(footprint * point.z / gl_Position.w, 1.5, max_size);

    if (true_colour)
        colour = unpack_colour(point.w);
    else
        colour = colour_of(point.w);
}
