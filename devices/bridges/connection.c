#include "bridges/connection.h"

#include "bridges/assembly.h"
#include "bridges/catalogue.h"

static gboolean connect_described(const TofDescription *description, TofConnection *connection,
                                  GError **error)
{
    TofBridge *bridge = tof_assembly_open(description, error);

    if (bridge)
        *connection = (TofConnection){tof_driver_find(description->wiring->model, NULL), bridge,
                                      tof_description_get_title(description)};
    return bridge != NULL;
}

gboolean tof_connect_usb(const char *id, TofConnection *connection, GError **error)
{
    g_autoptr(TofUsbInfo) info = tof_usb_find(id, error);

    if (!info)
        return FALSE;

    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(TofDescription) description = tof_catalogue_claim(info, warnings);
    g_autofree char *folder = tof_catalogue_get_folder();

    /* The file that was passed over may be the one that was meant for this device. */
    for (guint i = 0; i < warnings->len; i++)
        g_printerr("%s: warning: %s\n", g_get_prgname(), (const char *)warnings->pdata[i]);
    if (!description)
        return tof_fail(error, TOF_ERROR_USAGE,
                        "no bridge description names USB device %s; \"tofscope-cli probe "
                        "usb:%s\" drafts one, which belongs in %s",
                        id, id, folder);
    return connect_described(description, connection, error);
}

gboolean tof_connect_description(const char *path, TofConnection *connection, GError **error)
{
    g_autoptr(TofDescription) description = tof_catalogue_open(path, error);

    return description && connect_described(description, connection, error);
}
