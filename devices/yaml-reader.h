/* Reads a YAML document and reports mistakes by file and line.
 *
 * The first mistake sticks: after it every call returns its fallback, so a loader reads straight
 * through and asks once, at the end, whether all went well. Keys match in any letter case. */
#pragma once

#include <glib.h>
#include <yaml.h>

typedef struct TofYamlReader TofYamlReader;

/* `name` is how messages refer to the document. */
TofYamlReader *tof_yaml_reader_new(const char *name, const char *text, gsize size);

/* Reads a file that a person wrote (text-file.h). Returns NULL only if it cannot be read. */
TofYamlReader *tof_yaml_reader_open(const char *path, GError **error);
void tof_yaml_reader_free(TofYamlReader *reader);

/* Hands over the first mistake, as a TOF_ERROR_FORMAT. */
gboolean tof_yaml_finish(TofYamlReader *reader, GError **error);
void tof_yaml_fail(TofYamlReader *reader, const yaml_node_t *at, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Nodes belong to the reader. Wherever a function takes one, NULL stands for an absent node. */
yaml_node_t *tof_yaml_root(TofYamlReader *reader);

/* Requires a mapping in which each key is one of `keys` and appears once. */
void tof_yaml_check_keys(TofYamlReader *reader, yaml_node_t *mapping, const char *const *keys);
yaml_node_t *tof_yaml_find(TofYamlReader *reader, yaml_node_t *mapping, const char *key);
yaml_node_t *tof_yaml_require(TofYamlReader *reader, yaml_node_t *mapping, const char *key);

/* Refuses a newer "version" than `newest` in the root mapping. None means 1. */
guint tof_yaml_version(TofYamlReader *reader, guint newest);

/* For a mapping whose keys are the user's: the value of that pair and its key, or NULL past the
 * end. A key that is given twice is a mistake. */
yaml_node_t *tof_yaml_pair(TofYamlReader *reader, yaml_node_t *mapping, guint index,
                           yaml_node_t **key);

/* Returns NULL past the end of the list. */
yaml_node_t *tof_yaml_item(TofYamlReader *reader, yaml_node_t *list, guint index);

const char *tof_yaml_text(TofYamlReader *reader, yaml_node_t *node, const char *fallback);
double tof_yaml_number(TofYamlReader *reader, yaml_node_t *node, const char *unit, double fallback);
guint tof_yaml_count(TofYamlReader *reader, yaml_node_t *node, guint min, guint max,
                     guint fallback);
gboolean tof_yaml_boolean(TofYamlReader *reader, yaml_node_t *node, gboolean fallback);

/* The index of the node's text among `words`. */
int tof_yaml_choice(TofYamlReader *reader, yaml_node_t *node, const char *const *words,
                    int fallback);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofYamlReader, tof_yaml_reader_free)
