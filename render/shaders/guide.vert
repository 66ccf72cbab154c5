uniform mat4 transform;

layout(location = 0) in vec3 point; // metres, in the optical frame
layout(location = 1) in vec3 line_colour;

flat out vec3 colour;

void main()
{
    gl_Position = transform * vec4(point, 1.0);
    colour = line_colour;
}
