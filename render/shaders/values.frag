uniform sampler2D pixels;
uniform usampler2D statuses;
uniform uint clipped_statuses; // one bit for each TofPixelStatus
uniform vec3 clipped_colour;
uniform vec3 invalid_colour;

in vec2 place;
out vec4 fragment;

void main()
{
    float value = texture(pixels, place).r;
    uint status = texture(statuses, place).r;

    if (((clipped_statuses >> status) & 1u) != 0u)
        fragment = vec4(clipped_colour, 1.0);
    else
        fragment = vec4(is_number(value) ? colour_of(value) : invalid_colour, 1.0);
}
