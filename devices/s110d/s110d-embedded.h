/* The line that starts each S110D frame and says how it was made (table 24). Pure functions. */
#pragma once

#include "s110d-decoder.h"

/* Enough for every entry whose meaning is known. */
#define TOF_S110D_EMBEDDED_SAMPLES 84

/* A plain value. */
typedef struct {
    guint8 em[TOF_S110D_EMBEDDED_SAMPLES];
} TofS110dEmbedded;

/* `bytes` is the start of a frame. */
TofS110dEmbedded tof_s110d_embedded_read(const TofS110dLayout *layout, const guint8 *bytes);

/* A line of zeros says nothing: whatever captured the frame did not keep it. */
gboolean tof_s110d_embedded_is_blank(const TofS110dEmbedded *line);

/* Whether two lines could be neighbours in one stream, as opposed to a line and some pixels. */
gboolean tof_s110d_embedded_are_alike(const TofS110dEmbedded *a, const TofS110dEmbedded *b);

guint16 tof_s110d_embedded_get_frame_count(const TofS110dEmbedded *line);
TofTemperatures tof_s110d_embedded_get_temperatures(const TofS110dEmbedded *line);

/* Firmware before 1.14 does not set this flag. */
gboolean tof_s110d_embedded_is_healthy(const TofS110dEmbedded *line);

/* A new snapshot: `others`, under the settings and the interference flags that the line reports. */
TofSettings *tof_s110d_embedded_get_settings(const TofS110dEmbedded *line,
                                             const TofSettings *others);
gboolean tof_s110d_embedded_settings_equal(const TofS110dEmbedded *a, const TofS110dEmbedded *b);
