uniform mat4 transform;
uniform float footprint; // of a sensor pixel in screen pixels, where both are equally far away
uniform ivec2 frame_size;

layout(location = 0) in vec3 point; // metres, in the optical frame

flat out vec3 colour;

const vec4 OUTSIDE_THE_VIEW = vec4(2.0, 2.0, 2.0, 1.0);

void main()
{
    if (!is_number(point.z)) {
        gl_Position = OUTSIDE_THE_VIEW;
        gl_PointSize = 1.0;
        colour = vec3(0.0);
        return;
    }

    gl_Position = transform * vec4(point, 1.0);
    // As large as the patch that its pixel saw, so that surfaces close. The upper limit bounds
    // the work of a software rasteriser.
    gl_PointSize = clamp(footprint * point.z / gl_Position.w, 1.5, 6.0);

    ivec2 pixel = ivec2(gl_VertexID % frame_size.x, gl_VertexID / frame_size.x);

    if (true_colour)
        colour = texelFetch(picture, pixel * textureSize(picture, 0) / frame_size, 0).rgb;
    else
        colour = colour_of(1000.0 * point.z);
}
