#include "gc1za-timeline.h"

#include <math.h>

/* Time for a command to cross USB and I2C before a frame begins, and for jitter after. */
#define CLEAR_BEFORE_NS 5000000
#define CLEAR_AFTER_NS 1000000

struct TofGc1zaTimeline {
    gint64 delay_ns, latency_ns;
    gint64 began_by_ns; /* the latest that the newest frame can have begun, or TOF_NO_TIME */

    GQueue commands; /* TofGc1zaCommand that no frame has shown yet */
    TofConfiguration exposed;
    TofSettings *settings; /* of `exposed`; NULL when out of date */
};

TofGc1zaTimeline *tof_gc1za_timeline_new(const TofConfiguration *configuration,
                                         const TofBridge *bridge)
{
    TofGc1zaTimeline *timeline = g_new0(TofGc1zaTimeline, 1);

    timeline->delay_ns = llround(
        1e6 * tof_settings_get(bridge->switches, "command_delay", TOF_GC1ZA_FRAME_NS / 2e6));
    timeline->latency_ns = bridge->latency_ns;
    timeline->began_by_ns = TOF_NO_TIME;
    timeline->exposed = *configuration;
    return timeline;
}

void tof_gc1za_timeline_free(TofGc1zaTimeline *timeline)
{
    g_queue_clear_full(&timeline->commands, g_free);
    g_clear_pointer(&timeline->settings, tof_settings_unref);
    g_free(timeline);
}

void tof_gc1za_timeline_add(TofGc1zaTimeline *timeline, const TofGc1zaCommand *command)
{
    g_queue_push_tail(&timeline->commands, g_memdup2(command, sizeof *command));
}

TofSettings *tof_gc1za_timeline_attribute(TofGc1zaTimeline *timeline, gint64 arrived_ns)
{
    const TofGc1zaCommand *next;
    gboolean certain = TRUE;

    timeline->began_by_ns = arrived_ns - timeline->delay_ns;
    while ((next = g_queue_peek_head(&timeline->commands)) &&
           next->sent_ns < timeline->began_by_ns) {
        certain = next->acknowledged_ns < timeline->began_by_ns - timeline->latency_ns;
        if (!certain)
            break;
        timeline->exposed.registers[next->address] = next->value;
        g_clear_pointer(&timeline->settings, tof_settings_unref);
        g_free(g_queue_pop_head(&timeline->commands));
    }
    if (!timeline->settings)
        timeline->settings = tof_configuration_snapshot(&timeline->exposed, FALSE);
    return certain ? timeline->settings : NULL;
}

gboolean tof_gc1za_timeline_knows_phase(const TofGc1zaTimeline *timeline)
{
    return timeline->began_by_ns != TOF_NO_TIME;
}

gint64 tof_gc1za_timeline_get_wait(const TofGc1zaTimeline *timeline, gint64 now_ns)
{
    gint64 since_clear_ns = (now_ns - timeline->began_by_ns - CLEAR_AFTER_NS) % TOF_GC1ZA_FRAME_NS;
    gint64 until_clear_ns = TOF_GC1ZA_FRAME_NS - since_clear_ns;

    return until_clear_ns < CLEAR_BEFORE_NS + timeline->latency_ns + CLEAR_AFTER_NS ? until_clear_ns
                                                                                    : 0;
}
