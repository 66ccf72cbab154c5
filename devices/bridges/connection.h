/* Reaches a real camera by what follows the prefix of its source name. */
#pragma once

#include "driver.h"

/* What tof_camera_open() needs. The caller owns the bridge and the title. */
typedef struct {
    const TofDriver *driver;
    TofBridge *bridge;
    char *title; /* for people */
} TofConnection;

/* "VID:PID[:SERIAL]" of a bridge that a shipped or a user's description names. */
gboolean tof_connect_usb(const char *id, TofConnection *connection, GError **error);

/* The path of a bridge description. */
gboolean tof_connect_description(const char *path, TofConnection *connection, GError **error);

/* "HOST[:PORT]" of an ESPROS evaluation kit. */
gboolean tof_connect_evalkit(const char *address, TofConnection *connection, GError **error);

/* "HOST[:PORT]" of a TOFcam-660, or the path of its serial port. */
gboolean tof_connect_tofcam(const char *address, TofConnection *connection, GError **error);
