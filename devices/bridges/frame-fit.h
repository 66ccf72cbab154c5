/* Fits what a camera sends into one of the frames that a video path offers. */
#pragma once

#include "bridges/paths.h"
#include "bridges/wiring.h"

/* Where a frame that is larger than the camera's has its spare bytes. */
typedef enum {
    TOF_PADDING_NONE,  /* such a frame is not used */
    TOF_PADDING_END,   /* after the camera's last byte, or they are never sent */
    TOF_PADDING_LINES, /* after each line, and below the last */

    TOF_PADDING_UNKNOWN, /* for probing: any frame is used, and handed over as it came */
} TofPadding;

/* What a description says of the frame. A plain value. */
typedef struct {
    char tag[5];         /* or empty for any */
    guint width, height; /* or zeros for any */
    TofPadding padding;
} TofFrameChoice;

/* A plain value. */
typedef struct {
    TofVideoFormat format;
    TofWireFormat wire; /* as it lies in the frame, which may be unpacked */
    TofPadding padding; /* to be taken away */
} TofFrameFit;

/* Fails with TOF_ERROR_DEVICE, saying what is needed and what is offered. */
gboolean tof_frame_fit_choose(TofFrameFit *fit, TofVideoPath *path, const TofFrameChoice *choice,
                              TofFraming framing, const TofWireFormat *wire, GError **error);

/* Takes the padding out of a frame, using `buffer` if bytes must move. A frame of an unexpected
 * size stays as it is, for the driver to count as damaged. */
void tof_frame_fit_trim(const TofFrameFit *fit, TofWireFrame *frame, GByteArray *buffer);

/* Makes `buffer` the lines alone, which lie `stride` bytes apart. */
void tof_gather_lines(GByteArray *buffer, const guint8 *bytes, gsize stride,
                      const TofWireFormat *lines);

/* Such as "YUY2 320x240". */
char *tof_video_format_name(const TofVideoFormat *format);
