/* Fake devices under umockdev, backed by the virtual cameras. Nothing here uses the product's
 * protocol code, or the two would share their mistakes.
 *
 * A fake program calls fake_main() with the kinds of device that it has. tests/support/fake_usb.py
 * starts it and sends it commands, a line each; each is answered by a line of JSON:
 *
 *   camera NAME MODEL[,KEY=VALUE...]   makes a virtual camera, which keeps its state
 *   add NAME KIND [KEY=VALUE...]       makes a device, yet to be plugged in; "camera=NAME" wires it
 *   plug NAME, unplug NAME
 *   fault NAME KIND AFTER COUNT        strikes COUNT times once AFTER events have passed
 *   report NAME                        {"log", "violations", "counters", "light_on"}
 *
 * One lock covers everything, and is held whenever a device's function is called. */
#pragma once

#include <umockdev.h>

#define FAKE_BUS 2

typedef struct FakeCamera FakeCamera;
typedef struct FakeDevice FakeDevice;

/* A kind of device puts this first in its own struct. Devices live as long as the program. */
struct FakeDevice {
    char *name;
    guint number;        /* counts the devices from 1 */
    GHashTable *options; /* the KEY=VALUE of "add" */
    FakeCamera *camera;  /* NULL if it is wired to none */
    gboolean plugged;

    /* Set by its kind. They run on the main thread. */
    void (*plug)(FakeDevice *device);
    void (*unplug)(FakeDevice *device);

    GHashTable *faults, *counters;
    GPtrArray *log, *violations;
};

typedef struct {
    const char *name;
    gsize size;                       /* of its struct, which starts as zeros */
    void (*init)(FakeDevice *device); /* the members above are ready, but for plug and unplug */
} FakeKind;

/* `kinds` ends in NULL. Runs until its standard input ends. */
int fake_main(const FakeKind *const *kinds);

extern UMockdevTestbed *fake_testbed;
extern GMutex fake_lock;

const char *fake_option(const FakeDevice *device, const char *key, const char *fallback);
guint fake_number(const FakeDevice *device, const char *key, guint fallback);

/* Counts one event of the sort that this fault strikes, and says whether it does. */
gboolean fake_strikes(FakeDevice *device, const char *fault);

/* For the report. A violation is something that a real device would not forgive, and fails the
 * test unless the test expects it. */
void fake_log(FakeDevice *device, const char *format, ...) G_GNUC_PRINTF(2, 3);
void fake_violation(FakeDevice *device, const char *format, ...) G_GNUC_PRINTF(2, 3);
void fake_count(FakeDevice *device, const char *counter, int step);

/* "A1 B0 04" */
char *fake_hex(const guint8 *bytes, gsize size);

/* Unplugs it as soon as the main thread can. For a fault that strikes within an ioctl. */
void fake_unplug_soon(FakeDevice *device);

/* Returns the ioctl's result, or a negated errno. */
typedef long (*FakeIoctlFunc)(FakeDevice *device, UMockdevIoctlClient *client);

/* A device's plug() calls this before it adds the device to the test bed. */
void fake_attach_ioctl(FakeDevice *device, const char *node, FakeIoctlFunc handle);

/* The `size` bytes of the client's that the pointer at `offset` points to. What is changed in
 * their `data` goes back when the ioctl ends. `parent` keeps them alive. Returns NULL for a null
 * pointer, for no bytes, and if the client has died. */
UMockdevIoctlData *fake_resolve(UMockdevIoctlData *parent, gsize offset, gsize size);

/* The camera's clock runs with the real one. With pace=off it slips when the host or the fake falls
 * behind, so that no frame is ever lost. */

FakeCamera *fake_camera_new(const char *source);

/* A write, a read, or both with a repeated start. Returns whether it was acknowledged. */
gboolean fake_camera_transact(FakeCamera *camera, guint address, const guint8 *write, gsize n_write,
                              guint8 *read, gsize n_read);

/* Whether a video bridge is listening. Frames made while none is are gone. */
void fake_camera_listen(FakeCamera *camera, gboolean listening);

typedef struct {
    const guint8 *bytes;
    gsize size;
    gint64 time_ns; /* since the camera was powered */
} FakeFrame;

/* The oldest finished frame, or NULL. It stays the same until it is released. */
const FakeFrame *fake_camera_peek(FakeCamera *camera);
void fake_camera_release(FakeCamera *camera);

/* Returns the first thing done to it that its datasheet forbids, or NULL. */
const char *fake_camera_inspect(FakeCamera *camera, gboolean *light_on);
