#include "epc660-temperature.h"

#include <math.h>

#include "epc660-chip.h"

#define N_SENSORS TOF_EPC660_N_SENSORS
#define FIRST_CALIBRATION 0xE8
#define NO_CALIBRATION 0xFF
#define KALMAN_GAIN 0.1

/* Table 1 gives the limit. */
#define LIMIT_CELSIUS 105
#define WARNING_CELSIUS 95
#define COOLED_CELSIUS 90

/* The unlisted registers that connect the sensors to the converters. */
static const struct {
    guint8 address, keep, set;
} connections[] = {{0xD3, 0xFF, 0x60}, {0xD5, 0x0F, 0}, {0xDA, 0xFF, 0x60}, {0xDC, 0x0F, 0}};

double tof_epc660_celsius(guint reading, guint calibration)
{
    if (calibration == NO_CALIBRATION)
        return NAN;
    return ((double)reading - 0x2000) * 0.134 + calibration / 4.7 - 0x12B;
}

gboolean tof_epc660_init_temperatures(TofCamera *camera, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(connections); i++) {
        guint address = connections[i].address;

        if (!tof_epc660_read(camera, address, 1, &camera->configuration.registers[address], error))
            return FALSE;
    }
    return TRUE;
}

static gboolean borrow(TofCamera *camera, guint address, guint32 value, GError **error)
{
    return tof_epc660_borrow(camera, address, 1, &value, error);
}

gboolean tof_epc660_begin_temperatures(TofCamera *camera, GError **error)
{
    const guint32 *registers = camera->configuration.registers;

    for (gsize i = 0; i < G_N_ELEMENTS(connections); i++) {
        guint address = connections[i].address;

        if (!borrow(camera, address,
                    (registers[address] & connections[i].keep) | connections[i].set, error))
            return FALSE;
    }
    return borrow(camera, GRAY_MODULATION, GRAY_AMBIENT_ONLY, error) &&
           borrow(camera, GRAY_READOUT, 0, error) &&
           borrow(camera, PIXEL_FIELD_MODE, registers[PIXEL_FIELD_MODE] & ~DUAL_MODES, error) &&
           borrow(camera, MODULATION_SELECT, SELECT_GRAYSCALE, error) &&
           tof_epc660_set_shutter(camera, SHUTTER_RELEASE, error);
}

void tof_epc660_warn_of_heat(TofCamera *camera, double hottest)
{
    TofEpc660Thermometer *thermometer = &tof_epc660_chip(camera)->thermometer;
    guint warning = (hottest >= WARNING_CELSIUS) + (hottest > LIMIT_CELSIUS);

    if (warning > thermometer->warning)
        tof_camera_notify(camera,
                          "the chip is at %.0f \u00b0C, %s its limit of %d \u00b0C, and does not "
                          "protect itself; stop it, cool it, or shorten the integration time",
                          hottest, hottest > LIMIT_CELSIUS ? "above" : "near", LIMIT_CELSIUS);
    if (warning > thermometer->warning || hottest < COOLED_CELSIUS)
        thermometer->warning = warning;
}

void tof_epc660_report_temperatures(TofCamera *camera, const double celsius[N_SENSORS])
{
    static const char *const names[N_SENSORS] = {"top_left", "top_right", "bottom_left",
                                                 "bottom_right"};
    TofEpc660Thermometer *thermometer = &tof_epc660_chip(camera)->thermometer;
    TofTemperatures all = {1, {{"chip"}}};
    double sum = 0, hottest = -INFINITY;

    for (guint i = 0; i < N_SENSORS; i++) {
        if (isnan(celsius[i]))
            continue;
        g_strlcpy(all.readings[all.count].name, names[i], TOF_NAME_SIZE);
        all.readings[all.count++].celsius = celsius[i];
        sum += celsius[i];
        hottest = MAX(hottest, celsius[i]);
    }
    if (all.count == 1)
        return;

    double gain = thermometer->has_reading ? KALMAN_GAIN : 1;

    thermometer->filtered = gain * sum / (all.count - 1) + (1 - gain) * thermometer->filtered;
    thermometer->has_reading = TRUE;
    all.readings[0].celsius = thermometer->filtered;
    camera->temperatures = all;
    tof_epc660_warn_of_heat(camera, hottest);
}

static void report(TofCamera *camera)
{
    const guint32 *registers = camera->configuration.registers;
    double celsius[N_SENSORS];

    for (gsize i = 0; i < N_SENSORS; i++) {
        const guint32 *bytes = &registers[FIRST_TEMPERATURE + 2 * i];

        celsius[i] =
            tof_epc660_celsius(bytes[0] << 8 | bytes[1], registers[FIRST_CALIBRATION + 2 * i]);
    }
    tof_epc660_report_temperatures(camera, celsius);
}

gboolean tof_epc660_end_temperatures(TofCamera *camera, GError **error)
{
    if (!tof_epc660_read(camera, FIRST_TEMPERATURE, 2 * N_SENSORS,
                         &camera->configuration.registers[FIRST_TEMPERATURE], error))
        return FALSE;
    report(camera);
    return tof_epc660_give_back(camera, error);
}
