/* Profiles as YAML. docs/profiles.md gives the format. Any thread may call these. */
#pragma once

#include "output-file.h"
#include "profile.h"
#include "yaml-reader.h"

/* `name` is a path or the name of a shipped profile. With a `driver`, a shipped name may leave out
 * its model, a file need not name one, and another model's is refused. */
TofProfile *tof_profile_load(const char *name, const TofDriver *driver, GError **error);
TofProfile *tof_profile_read(TofYamlReader *reader, const TofDriver *driver, GError **error);

/* The caller commits the output. */
gboolean tof_profile_write(const TofProfile *profile, TofOutput *output, GError **error);

/* Reads the "model" of a document's root, which must be `driver`'s if both are given. */
const TofDriver *tof_read_model(TofYamlReader *reader, const TofDriver *driver);

/* Adds a mapping of settings to `changes`, with each mistake told by its line. */
void tof_read_settings(TofYamlReader *reader, yaml_node_t *mapping, const TofRegisterMap *map,
                       gboolean takes_actions, TofChanges *changes);
