#include "canvas.h"

#include <epoxy/gl.h>

static void attach(GLenum attachment, GLenum format)
{
    GLuint buffer;

    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorage(GL_RENDERBUFFER, format, CANVAS_WIDTH, CANVAS_HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
}

void canvas_open(Canvas *canvas, gconstpointer api)
{
    static const EGLint core[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                                  EGL_NONE};
    static const EGLint es[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    gboolean desktop = GPOINTER_TO_UINT(api) == EGL_OPENGL_API;
    GLuint framebuffer;

    canvas->display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    g_assert_true(eglInitialize(canvas->display, NULL, NULL));
    g_assert_true(eglBindAPI(GPOINTER_TO_UINT(api)));
    canvas->context =
        eglCreateContext(canvas->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, desktop ? core : es);
    g_assert_nonnull(canvas->context);
    g_assert_true(eglMakeCurrent(canvas->display, EGL_NO_SURFACE, EGL_NO_SURFACE, canvas->context));
    g_assert_cmpint(epoxy_is_desktop_gl(), ==, desktop);

    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attach(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
    g_assert_cmphex(glCheckFramebufferStatus(GL_FRAMEBUFFER), ==, GL_FRAMEBUFFER_COMPLETE);
}

/* The display stays up: ending it unloads the driver, whose globals then look like leaks. */
void canvas_close(Canvas *canvas, gconstpointer api)
{
    g_assert_cmphex(glGetError(), ==, GL_NO_ERROR);
    eglMakeCurrent(canvas->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(canvas->display, canvas->context);
}

guint32 canvas_read(int x, int y)
{
    guint32 pixel = 0;

    glReadPixels(x, CANVAS_HEIGHT - 1 - y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return GUINT32_FROM_BE(pixel);
}
