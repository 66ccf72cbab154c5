uniform usampler2D pixels;

in vec2 place;
out vec4 fragment;

void main()
{
    fragment = vec4(colour_of(float(texture(pixels, place).r)), 1.0);
}
