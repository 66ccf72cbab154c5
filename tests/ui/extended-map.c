/* Linked into a copy of the window with --wrap, this adds a group to every register map, for what
 * the real maps lack: a hazard, named values on a slider, and text that looks like markup. */
#include "register-map.h"

static const char extra_group[] = "groups:\n"
                                  "  - name: R&D <b>\n"
                                  "    fields:\n"
                                  "      - name: host.overdrive\n"
                                  "        label: Overdrive <i>\n"
                                  "        max: 100\n"
                                  "        min: 1\n"
                                  "        step: 1\n"
                                  "        default: 10\n"
                                  "        values:\n"
                                  "          - {name: auto, value: 0}\n"
                                  "        safe_up_to: 50\n"
                                  "        hazard: can melt <wires> & more\n"
                                  "        help: Keep it < 50 & cool.\n";

typedef TofRegisterMap *Parse(const char *name, const char *text, gsize size, GError **error);
Parse __real_tof_register_map_parse, __wrap_tof_register_map_parse;

TofRegisterMap *__wrap_tof_register_map_parse(const char *name, const char *text, gsize size,
                                              GError **error)
{
    g_autoptr(GString) extended = g_string_new_len(text, size);

    g_string_replace(extended, "groups:\n", extra_group, 1);
    return __real_tof_register_map_parse(name, extended->str, extended->len, error);
}
