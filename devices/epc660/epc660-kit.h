/* The epc660 on an ESPROS kit, whose firmware runs the chip and sends one image for each request.
 *
 * The driver shares the bare chip's map and frames, so its recordings replay without it. What a
 * firmware owns, such as the frequency, goes to it as commands; the host then holds the true value,
 * and the registers behind it are neither written nor believed. The rest are plain registers.
 *
 * A kit is a bridge with a TofKitFirmware. Only the camera's thread uses either. */
#pragma once

#include "camera.h"
#include "epc660-kit-image.h"
#include "epc660-kit-settings.h"

typedef struct TofKit TofKit;

/* A member marked optional may be NULL. */
typedef struct {
    const TofKitRules *rules;

    /* Makes sure that this is the kit, and an epc660, and stops whatever it was doing. */
    gboolean (*greet)(TofCamera *camera, GError **error);

    /* Given the settings that the chip's registers suggest, mends those that it knows better. */
    gboolean (*adopt)(TofCamera *camera, GError **error);

    /* Sends the commands that lead to `to`: all of them if `from` is NULL. Leaves the light off. */
    gboolean (*tell)(TofCamera *camera, const TofConfiguration *from, const TofConfiguration *to,
                     GError **error);

    gboolean (*set_light)(TofCamera *camera, gboolean on, GError **error);

    /* Asks for one image, which the bridge's read() then brings or reports lost. */
    gboolean (*request)(TofCamera *camera, GError **error);

    /* Finds the planes in a wire frame, and takes note of what else it says. They stay NULL if the
     * frame is damaged. */
    gboolean (*unwrap)(TofCamera *camera, const TofWireFrame *wire, TofKitPlanes *planes,
                       GError **error);

    /* Reads `camera->temperatures`. If the deadline leaves that undone, the next call carries on.
     */
    gboolean (*take_temperatures)(TofCamera *camera, gint64 deadline_ns, gboolean *done,
                                  GError **error);
    gboolean images_have_temperature;

    /* Optional. Restores what would hinder another program. */
    void (*part)(TofCamera *camera);
} TofKitFirmware;

struct TofKit {
    TofBridge bridge;
    const TofKitFirmware *firmware;
    TofKitOptics optics;
    const char *loss_advice; /* what to check when image after image is lost; static */
};

static inline TofKit *tof_kit_of(const TofCamera *camera)
{
    return (TofKit *)camera->bridge;
}

/* A kit's driver, but for the members that need its rules: plan, check, route and vet. */
TofDriver tof_kit_make_driver(void);

/* Puts one of the firmware's commands among the writes that a recording keeps. */
void tof_kit_announce(const TofCamera *camera, const char *command);
