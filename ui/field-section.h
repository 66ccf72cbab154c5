/* One group of fields, as a card that folds. Its rows are made when it first opens. */
#pragma once

#include <adwaita.h>

#include "setting-writer.h"

#define TOF_TYPE_FIELD_SECTION (tof_field_section_get_type())
G_DECLARE_FINAL_TYPE(TofFieldSection, tof_field_section, TOF, FIELD_SECTION, AdwBin)

/* In a replay, only host settings get an editor. */
TofFieldSection *tof_field_section_new(const char *title, TofSettingWriter *writer,
                                       gboolean is_replay);

/* Add every field, then follow some settings, and only then open the section. */
void tof_field_section_add(TofFieldSection *self, const TofField *field);

/* Shows the settings. The section is hidden while they have none of its fields. */
void tof_field_section_follow(TofFieldSection *self, TofSettings *settings);

void tof_field_section_open(TofFieldSection *self);
