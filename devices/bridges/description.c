#include "bridges/description.h"

#include "bridges/usb/u300.h"
#include "driver.h"

const char *const tof_padding_names[] = {"none", "end", "lines", NULL};

TofDescription *tof_description_new(const TofWiring *wiring, const TofPart *video,
                                    const TofPart *control)
{
    TofDescription *description = g_new(TofDescription, 1);

    *description = (TofDescription){
        .wiring = wiring,
        .video = tof_part_copy(video),
        .control = tof_part_copy(control),
        .bus_hz = MIN(wiring->usual_bus_hz, tof_part_kinds[control->type].max_bus_hz),
        .switches = tof_settings_new(),
    };
    if (tof_switch_find(wiring->switches, "needs_sequencer", NULL))
        tof_settings_set(description->switches, "needs_sequencer", 1);
    return description;
}

void tof_description_free(TofDescription *description)
{
    g_free(description->path);
    g_free(description->title);
    tof_part_clear(&description->video);
    tof_part_clear(&description->control);
    tof_settings_unref(description->switches);
    g_free(description);
}

char *tof_description_get_title(const TofDescription *description)
{
    const TofDriver *driver = tof_driver_find(description->wiring->model, NULL);

    return description->title ? g_strdup(description->title)
                              : g_strdup_printf("%s (%s)", tof_driver_get_map(driver)->title,
                                                tof_part_kinds[description->control.type].title);
}

GArray *tof_description_list_switches(const TofDescription *description)
{
    GArray *switches = g_array_new(TRUE, FALSE, sizeof(TofSwitch));

    for (const TofSwitch *entry = description->wiring->switches; entry->name; entry++)
        g_array_append_vals(switches, entry, 1);
    for (const TofU300Setting *setting = tof_u300_settings;
         setting->name && description->control.type == TOF_PART_U300; setting++) {
        const TofSwitch entry = {setting->name, setting->min, setting->max,
                                 *setting->unit ? setting->unit : NULL};

        g_array_append_val(switches, entry);
    }
    return switches;
}

void tof_description_take_switches(TofDescription *description, const TofSettings *switches)
{
    g_autoptr(GArray) table = tof_description_list_switches(description);

    for (const TofSwitch *entry = &g_array_index(table, TofSwitch, 0); entry->name; entry++) {
        if (tof_settings_has(switches, entry->name))
            tof_settings_set(description->switches, entry->name,
                             tof_settings_get(switches, entry->name, 0));
    }
}
