#include "ray-table.h"

#include "pool.h"

/* A slope beyond this would overflow a float when it is squared. */
#define MAX_SLOPE 1e9

static GMutex tables_lock; /* also of their references */
static GSList *tables;

static float *list_slopes(guint count, double centre, double focal_length)
{
    float *slopes = g_aligned_alloc(count, sizeof(float), TOF_POOL_ALIGNMENT);

    for (guint i = 0; i < count; i++)
        slopes[i] = (float)CLAMP((i - centre) / focal_length, -MAX_SLOPE, MAX_SLOPE);
    return slopes;
}

static gboolean is_pinhole(const TofLens *lens)
{
    for (guint i = 0; i < TOF_LENS_COEFFICIENTS; i++) {
        if (lens->distortion[i] != 0)
            return FALSE;
    }
    return lens->model != TOF_LENS_EQUIDISTANT;
}

static TofRayTable *make_table(const TofLens *lens)
{
    gsize plane = tof_pool_align((gsize)lens->width * lens->height);
    TofRayTable *table = g_new0(TofRayTable, 1);

    table->lens = *lens;
    table->x = g_aligned_alloc(3 * plane, sizeof(float), TOF_POOL_ALIGNMENT);
    table->y = table->x + plane;
    table->z = table->y + plane;

    for (guint row = 0, i = 0; row < lens->height; row++) {
        for (guint column = 0; column < lens->width; column++, i++) {
            double ray[3];

            tof_lens_unproject(lens, column, row, ray);
            table->x[i] = (float)ray[0];
            table->y[i] = (float)ray[1];
            table->z[i] = (float)ray[2];
        }
    }
    if (is_pinhole(lens)) {
        table->column_slopes = list_slopes(lens->width, lens->cx, lens->fx);
        table->row_slopes = list_slopes(lens->height, lens->cy, lens->fy);
    }
    return table;
}

TofRayTable *tof_ray_table_get(const TofLens *lens)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tables_lock);
    const GSList *link = tables;

    while (link && !tof_lens_equal(&((TofRayTable *)link->data)->lens, lens))
        link = link->next;
    if (!link)
        link = tables = g_slist_prepend(tables, make_table(lens));

    TofRayTable *table = link->data;

    table->references++;
    return table;
}

void tof_ray_table_unref(TofRayTable *table)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tables_lock);

    if (--table->references > 0)
        return;
    tables = g_slist_remove(tables, table);
    g_aligned_free(table->x);
    g_aligned_free(table->column_slopes);
    g_aligned_free(table->row_slopes);
    g_free(table);
}
