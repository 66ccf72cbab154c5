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

static void canvas_open(Canvas *canvas, gconstpointer api)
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
static void canvas_close(Canvas *canvas, gconstpointer api)
{
    g_assert_cmphex(glGetError(), ==, GL_NO_ERROR);
    eglMakeCurrent(canvas->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(canvas->display, canvas->context);
}

void canvas_add_test(const char *path, void (*test)(Canvas *canvas, gconstpointer api))
{
    g_autofree char *gl = g_strconcat(path, "/gl", NULL);
    g_autofree char *gles = g_strconcat(path, "/gles", NULL);

    /* The same rasteriser everywhere, held to the oldest versions that are promised. */
    g_setenv("LIBGL_ALWAYS_SOFTWARE", "1", TRUE);
    g_setenv("MESA_GL_VERSION_OVERRIDE", "3.3", TRUE);
    g_setenv("MESA_GLES_VERSION_OVERRIDE", "3.0", TRUE);
    g_setenv("MESA_SHADER_CACHE_DISABLE", "true", TRUE);

    g_test_add(gl, Canvas, GUINT_TO_POINTER(EGL_OPENGL_API), canvas_open, test, canvas_close);
    g_test_add(gles, Canvas, GUINT_TO_POINTER(EGL_OPENGL_ES_API), canvas_open, test, canvas_close);
}

guint32 canvas_read(int x, int y)
{
    guint32 pixel = 0;

    glReadPixels(x, CANVAS_HEIGHT - 1 - y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    return GUINT32_FROM_BE(pixel);
}
