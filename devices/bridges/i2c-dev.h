/* Any I2C bus that Linux has a driver for, through /dev/i2c-N. The kernel sets its speed. */
#pragma once

#include "bridges/paths.h"

TofControlPath *tof_i2c_dev_open(const char *device, GError **error);
