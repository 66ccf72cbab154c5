#include "health.h"

static const TofHealth cameras[] = {
    {"epc660", 95, 105},           /* table 1 */
    {"gc1za", 58, 60},             /* 2.1.3 */
    {"s110d", 55, 60, "mci_flag"}, /* table 2 */
};

const TofHealth *tof_health_find(const TofRegisterMap *map)
{
    for (gsize i = 0; i < G_N_ELEMENTS(cameras); i++) {
        if (g_str_equal(cameras[i].model, map->model))
            return &cameras[i];
    }
    return NULL;
}
