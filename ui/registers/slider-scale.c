#include "slider-scale.h"

#include <math.h>

#define SIGNIFICANT_DIGITS 3
#define KEY_STEPS 100

static gboolean is_logarithmic(const TofField *field)
{
    return field->logarithmic && field->slider_min > 0;
}

/* Rounds to the last significant digit of a positive `magnitude`. */
static double round_like(double value, double magnitude)
{
    double decimals = SIGNIFICANT_DIGITS - 1 - floor(log10(magnitude));
    double power = pow(10, fabs(decimals));

    return decimals > 0 ? round(value * power) / power : round(value / power) * power;
}

double tof_slider_value_at(const TofField *field, double position)
{
    double low = field->slider_min, high = field->slider_max;

    if (position <= 0 || high <= low)
        return low;
    if (position >= 1)
        return high;

    double value =
        is_logarithmic(field) ? low * pow(high / low, position) : low + (high - low) * position;

    value = round_like(value, is_logarithmic(field) ? value : high - low);
    if (field->step > 0)
        value = field->min + round((value - field->min) / field->step) * field->step;
    return CLAMP(value, low, high);
}

double tof_slider_position_of(const TofField *field, double value)
{
    double low = field->slider_min, high = field->slider_max;

    if (value <= low)
        return 0;
    if (value >= high)
        return 1;
    return is_logarithmic(field) ? log(value / low) / log(high / low)
                                 : (value - low) / (high - low);
}

double tof_slider_key_step(const TofField *field)
{
    double span = field->slider_max - field->slider_min;

    if (is_logarithmic(field) || span <= 0)
        return 1.0 / KEY_STEPS;
    return MAX(field->step / span, 1.0 / KEY_STEPS);
}
