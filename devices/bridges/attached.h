/* What is attached to this machine. Finding out opens no device and sends nothing. */
#pragma once

#include "bridges/part.h"

typedef enum {
    TOF_ATTACHED_CAMERA,  /* a video device that a description names */
    TOF_ATTACHED_VIDEO,   /* one that none does */
    TOF_ATTACHED_ADAPTER, /* a way to an I2C bus */
} TofAttachedKind;

typedef struct {
    TofAttachedKind kind;
    char *name;         /* a camera's source name; for the rest, what `probe` takes */
    char *title;        /* for people */
    TofPart part;       /* an adapter, or the video device, as a description would name it */
    gboolean permitted; /* the user may open it, and a camera's adapter too */

    /* Only for a camera. */
    const char *model;
    char *missing; /* the title of its adapter while that is not attached; else NULL */
} TofAttached;

/* TofAttached, in the order of their kinds. A description that cannot be used adds a string to
 * `warnings`. Any thread may call it. */
GPtrArray *tof_attached_list(GPtrArray *warnings);

/* Calls back whenever that list has changed, also through a description or a permission. It belongs
 * to the thread-default main context of its maker. */
typedef struct TofAttachedMonitor TofAttachedMonitor;
typedef void (*TofAttachedFunc)(gpointer user_data);

TofAttachedMonitor *tof_attached_monitor_new(TofAttachedFunc changed, gpointer user_data);
void tof_attached_monitor_free(TofAttachedMonitor *monitor);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofAttachedMonitor, tof_attached_monitor_free)
