/* The rectangles on the sensor that a camera's settings describe, such as a region of interest or
 * a metering window, for those who would rather drag than type. Pure functions. */
#pragma once

#include "changes.h"
#include "configuration.h"

/* In pixels of the depth image that the configuration gives, beyond which it may reach. */
typedef struct {
    int x, y, width, height;
} TofPlace;

typedef struct TofImageWindow TofImageWindow;

struct TofImageWindow {
    const char *model;
    const char *label;
    /* Those of its left and top edges, then of its right and bottom edges or else of its size. */
    const char *fields[4];

    /* Where it is, and how far it may go. */
    void (*locate)(const TofImageWindow *window, const TofConfiguration *configuration,
                   TofPlace *place, TofPlace *limits);

    /* The changes that take it to the legal place that is nearest to `place`. */
    TofChanges *(*move)(const TofImageWindow *window, const TofConfiguration *configuration,
                        const TofPlace *place);
};

/* Returns NULL after the map's last. */
const TofImageWindow *tof_image_window_nth(const TofRegisterMap *map, guint index);
