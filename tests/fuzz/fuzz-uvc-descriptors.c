/* A USB configuration descriptor, and the video function in it. */
#include "bridges/usb/uvc-descriptors.h"
#include "fuzz.h"

void tof_fuzz(TofCursor input)
{
    GError *error = NULL;
    g_autoptr(GArray) interfaces = tof_usb_parse_interfaces(input.next, input.left, &error);

    if (!tof_fuzz_check(interfaces != NULL, &error))
        return;

    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(TofUvcLayout) layout = tof_uvc_parse(interfaces, &error);

    tof_usb_describe_interfaces(interfaces, text);
    if (tof_fuzz_check(layout != NULL, &error)) {
        g_assert_true(layout->frames->len > 0 && layout->pipes->len > 0);
        tof_uvc_describe(layout, text);
    }
    g_assert_true(g_utf8_validate(text->str, -1, NULL));
}
