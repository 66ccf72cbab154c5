// Precedes every shader. The uniforms are those of a TofColourScale.

uniform sampler2D palette;
uniform float scale_low;
uniform float scale_high;
uniform float scale_gamma;

// A driver may assume that there are no NaNs and fold isnan() away, so this looks at the bits.
bool is_number(float value)
{
    return (floatBitsToUint(value) & 0x7f800000u) != 0x7f800000u;
}

// Exports take the same steps, in depth/false-colour.c.
vec3 colour_of(float value)
{
    float share = clamp((value - scale_low) / (scale_high - scale_low), 0.0, 1.0);
    float last = float(textureSize(palette, 0).x - 1);

    return texelFetch(palette, ivec2(pow(share, 1.0 / scale_gamma) * last + 0.5, 0), 0).rgb;
}

// A float holds all of 0xRRGGBB exactly.
vec3 unpack_colour(float rgb)
{
    return vec3((ivec3(rgb) >> ivec3(16, 8, 0)) & 255) / 255.0;
}
