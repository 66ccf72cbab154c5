/* A GL context and a framebuffer that need no display: a fixture for g_test_add(). */
#pragma once

#include <epoxy/egl.h>
#include <glib.h>

#define CANVAS_WIDTH 120
#define CANVAS_HEIGHT 80

typedef struct {
    EGLDisplay display;
    EGLContext context;
} Canvas;

/* `api` is EGL_OPENGL_API or EGL_OPENGL_ES_API, as a pointer. Closing asserts that GL is content.
 */
void canvas_open(Canvas *canvas, gconstpointer api);
void canvas_close(Canvas *canvas, gconstpointer api);

/* The pixel as 0xRRGGBBAA, counting from the top left. */
guint32 canvas_read(int x, int y);
