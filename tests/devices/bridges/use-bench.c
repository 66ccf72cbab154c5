/* Drives the parts that the command line cannot single out, under the fake of fake-bench.h.
 *
 *   use-bench ADAPTER HZ STEP...   each step is ADDRESS:HEX:COUNT, and prints what it read
 *   use-bench watch STEP...        prints the attached devices after each step has changed them
 *
 * A step that starts with "fake " is a command to the fake. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bridges/assembly.h"
#include "bridges/attached.h"

static gboolean tell_fake(const char *step)
{
    char answer[64];

    if (!g_str_has_prefix(step, "fake "))
        return FALSE;
    puts(step);
    fflush(stdout);
    return fgets(answer, sizeof answer, stdin) != NULL;
}

static void print_error(const GError *error)
{
    printf("%s: %s\n",
           error->code == TOF_ERROR_NACK   ? "nack"
           : error->code == TOF_ERROR_GONE ? "gone"
                                           : "failed",
           error->message);
}

static void transact(TofControlPath *path, const char *step)
{
    g_auto(GStrv) parts = g_strsplit(step, ":", 3);
    g_autoptr(GError) error = NULL;
    guint8 write[1024], read[1024];
    const TofI2cTransaction transaction = {strtoul(parts[0], NULL, 16), write, strlen(parts[1]) / 2,
                                           read, strtoul(parts[2], NULL, 10)};

    for (gsize i = 0; i < transaction.n_write; i++)
        write[i] =
            g_ascii_xdigit_value(parts[1][2 * i]) * 16 + g_ascii_xdigit_value(parts[1][2 * i + 1]);
    if (!path->ops->transact(path, &transaction, &error)) {
        print_error(error);
        return;
    }
    for (gsize i = 0; i < transaction.n_read; i++)
        printf("%02x", read[i]);
    putchar('\n');
}

static void use_adapter(const char *name, guint bus_hz, char **steps)
{
    TofPartType type = 0;

    while (!g_str_equal(tof_part_kinds[type].name, name))
        type++;

    g_auto(TofPart) part = tof_part_make(type);
    g_autoptr(GError) error = NULL;

    part.device = type == TOF_PART_I2C_DEV ? g_strdup("/dev/i2c-7") : NULL;

    g_autoptr(TofControlPath) path = tof_assembly_open_control(&part, bus_hz, &error);

    if (!path)
        print_error(error);
    for (; path && *steps; steps++) {
        if (!tell_fake(*steps))
            transact(path, *steps);
    }
}

static void on_changed(gpointer has_changed)
{
    *(gboolean *)has_changed = TRUE;
}

/* Any other step is the path of a description to remove. */
static void watch(char **steps)
{
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GMainContextPusher) pusher = g_main_context_pusher_new(context);
    gboolean has_changed = FALSE;
    g_autoptr(TofAttachedMonitor) monitor = tof_attached_monitor_new(on_changed, &has_changed);

    for (; *steps; steps++) {
        if (!tell_fake(*steps))
            remove(*steps);
        for (has_changed = FALSE; !has_changed;)
            g_main_context_iteration(context, TRUE);

        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(GPtrArray) list = tof_attached_list(warnings);

        for (guint i = 0; i < list->len; i++) {
            const TofAttached *item = list->pdata[i];

            printf("%s%s%s", i > 0 ? ", " : "", item->model ? item->model : item->name,
                   item->missing ? " alone" : "");
        }
        putchar('\n');
    }
}

int main(int argc, char **argv)
{
    if (g_str_equal(argv[1], "watch"))
        watch(argv + 2);
    else
        use_adapter(argv[1], strtoul(argv[2], NULL, 10), argv + 3);
    return 0;
}
