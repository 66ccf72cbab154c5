#include "driver.h"

#include <gio/gio.h>

#include "depth-images/depth-images.h"
#include "epc660/epc660.h"
#include "gc1za/gc1za.h"
#include "register-resources.h"
#include "s110d/s110d.h"
#include "suggest.h"

static const TofDriver *const drivers[] = {&tof_epc660_driver, &tof_s110d_driver, &tof_gc1za_driver,
                                           &tof_depth_images_driver, NULL};

const TofDriver *tof_driver_find(const char *model, GError **error)
{
    const char *models[G_N_ELEMENTS(drivers)] = {NULL};

    for (guint i = 0, n_cameras = 0; drivers[i]; i++) {
        if (g_ascii_strcasecmp(model, drivers[i]->model) == 0)
            return drivers[i];
        if (drivers[i]->open)
            models[n_cameras++] = drivers[i]->model;
    }
    tof_fail_unknown(error, "camera model", model, models, NULL);
    return NULL;
}

static TofRegisterMap *load_map(const char *model)
{
    g_autofree char *path = g_strdup_printf("/io/github/tofscope/registers/%s.yaml", model);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) text = g_resource_lookup_data(tof_registers_get_resource(), path, 0, &error);
    TofRegisterMap *map = NULL;

    if (text)
        map = tof_register_map_parse(path, g_bytes_get_data(text, NULL), g_bytes_get_size(text),
                                     &error);
    if (!map)
        g_error("a built-in register map is broken: %s", error->message);
    return map;
}

const TofRegisterMap *tof_driver_get_map(const TofDriver *driver)
{
    static TofRegisterMap *maps[G_N_ELEMENTS(drivers)];
    static GMutex mutex;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);

    for (guint i = 0; drivers[i]; i++) {
        if (!g_str_equal(drivers[i]->model, driver->model))
            continue;
        if (!maps[i])
            maps[i] = load_map(driver->model);
        return maps[i];
    }
    g_return_val_if_reached(NULL);
}
