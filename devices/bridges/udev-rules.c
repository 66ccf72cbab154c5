#include "bridges/udev-rules.h"

#include <string.h>

#include "bridges/description.h"

#define HEADING                                                                                    \
    "# Lets whoever sits at this machine use Tofscope's cameras and I2C adapters.\n"               \
    "# Save this as /etc/udev/rules.d/70-tofscope.rules, and plug the devices in again.\n"         \
    "# The number must be below 73, where systemd acts on the tag.\n"

/* Neither a pattern nor a quote can come of these. */
#define PLAIN G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_.:/+"

/* Takes the rule. The title comes once, before the first rule that is new. */
static void add_rule(GString *rules, const char **title, char *match)
{
    g_autofree char *rule = g_strconcat(match, ", TAG+=\"uaccess\"\n", NULL);

    g_free(match);
    if (strstr(rules->str, rule))
        return;
    if (*title) {
        g_autofree char *line = g_strdelimit(g_strdup(*title), "\n\r\\", ' ');

        g_string_append_printf(rules, "\n# %s\n", line);
        *title = NULL;
    }
    g_string_append(rules, rule);
}

static void add_part(GString *rules, const char **title, const TofPart *part)
{
    for (const TofPartId *id = part->ids; id < part->ids + part->n_ids; id++)
        add_rule(rules, title,
                 g_strdup_printf(
                     "SUBSYSTEM==\"usb\", ATTR{idVendor}==\"%04x\", ATTR{idProduct}==\"%04x\"",
                     id->vendor, id->product));
    if (!part->device || !g_str_has_prefix(part->device, "/dev/") ||
        part->device[strspn(part->device, PLAIN)])
        return;

    const gboolean is_video = part->type == TOF_PART_V4L2;
    const char *name = part->device + strlen("/dev/");
    const char *prefix = is_video ? "video" : "i2c-";
    const gboolean is_kernels =
        g_str_has_prefix(name, prefix) && g_ascii_isdigit(name[strlen(prefix)]);

    add_rule(rules, title,
             g_strdup_printf("SUBSYSTEM==\"%s\", %s==\"%s\"", is_video ? "video4linux" : "i2c-dev",
                             is_kernels ? "KERNEL" : "SYMLINK", name));
}

char *tof_udev_rules_make(const GPtrArray *catalogue)
{
    GString *rules = g_string_new(HEADING);

    for (TofPartType type = 0; type < TOF_N_PART_TYPES; type++) {
        const TofPart adapter = tof_part_make(type);

        add_part(rules, &(const char *){tof_part_kinds[type].title}, &adapter);
    }
    for (guint i = 0; i < catalogue->len; i++) {
        const TofDescription *description = catalogue->pdata[i];
        g_autofree char *text = tof_description_get_title(description);
        const char *title = text;

        add_part(rules, &title, &description->video);
        add_part(rules, &title, &description->control);
    }
    return g_string_free(rules, FALSE);
}
