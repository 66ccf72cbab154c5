/* Opens the devices that a description names, and makes a bridge of them. */
#pragma once

#include "bridges/description.h"

/* The one attached device that a USB part names. Fails as tof_usb_find() does. */
TofUsbInfo *tof_assembly_find_usb(const TofPart *part, GError **error);

TofVideoPath *tof_assembly_open_video(const TofPart *part, GError **error);

/* Any type but the U300, which is no path of its own. */
TofControlPath *tof_assembly_open_control(const TofPart *part, guint bus_hz, GError **error);

/* The bridge has the description's switches. */
TofBridge *tof_assembly_open(const TofDescription *description, GError **error);
