/* Where a field's values lie along a slider. A position runs from 0 to 1. */
#pragma once

#include "field.h"

/* A value that the field allows, with no more digits than a hand can choose. */
double tof_slider_value_at(const TofField *field, double position);

/* A value beyond the slider's ends is at the nearer one. */
double tof_slider_position_of(const TofField *field, double value);

/* How far an arrow key moves. */
double tof_slider_key_step(const TofField *field);
