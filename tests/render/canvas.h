/* A GL context and a framebuffer that need no display. */
#pragma once

#include <epoxy/egl.h>
#include <glib.h>

#define CANVAS_WIDTH 120
#define CANVAS_HEIGHT 80

#define TRANSPARENT 0x00000000

typedef struct {
    EGLDisplay display;
    EGLContext context;
} Canvas;

/* Adds the test as PATH/gl and as PATH/gles. Each ends by asserting that GL reports no error. */
void canvas_add_test(const char *path, void (*test)(Canvas *canvas, gconstpointer api));

/* The pixel as 0xRRGGBBAA, counting from the top left. */
guint32 canvas_read(int x, int y);
