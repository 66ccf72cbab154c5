#include "event.h"

#include <string.h>

TofEvent *tof_event_new(TofEventKind kind, gint64 wall_ns, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    gsize size = strlen(valid) + 1;
    TofEvent *event = g_malloc(sizeof *event + size);

    event->kind = kind;
    event->wall_ns = wall_ns;
    memcpy(event->text, valid, size);
    return event;
}
