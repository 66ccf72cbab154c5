#include "gl-support.h"

#include "gl-objects.h"

static gboolean probe(GdkDisplay *display, GError **error)
{
    g_autoptr(GdkGLContext) context = gdk_display_create_gl_context(display, error);

    if (!context || !gdk_gl_context_realize(context, error))
        return FALSE;
    gdk_gl_context_make_current(context);

    gboolean is_usable = tof_gl_check_version(error);

    /* GSK looks here before it looks at the variable, which cannot be set once threads run. */
    if (tof_gl_is_software() && !g_getenv("GSK_RENDERER"))
        g_object_set_data(G_OBJECT(display), "gsk-renderer", (gpointer) "cairo");
    gdk_gl_context_clear_current();
    return is_usable;
}

const char *tof_gl_support_prepare(GdkDisplay *display)
{
    static const char *problem;
    static gboolean is_known;
    g_autoptr(GError) error = NULL;

    if (!is_known && !probe(display, &error))
        problem = g_intern_string(error->message);
    is_known = TRUE;
    return problem;
}
