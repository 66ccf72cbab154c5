uniform usampler2D pixels;

in vec2 place;
out vec4 fragment;

void main()
{
    fragment = texelFetch(palette, ivec2(texture(pixels, place).r, 0), 0);
}
