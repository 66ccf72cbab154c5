/* Between the two halves of the USB fake: fake-usb.c plugs, and fake-usbfs.c answers ioctls. */
#pragma once

#include "fake-usb.h"

long fake_usbfs_ioctl(FakeDevice *device, UMockdevIoctlClient *client);

/* Hands back every URB, and answers the present connections with ENODEV from now on. */
void fake_usbfs_disconnect(FakeUsb *usb);

/* Whether a poll() of the device's node should return. */
void fake_usb_ring(FakeUsb *usb, gboolean ringing);

void fake_usb_set_bound(FakeUsb *usb, guint32 interfaces);
