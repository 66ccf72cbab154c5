/* One group of fields, as a card that folds. Its rows are made when it first opens. */
#pragma once

#include "workbench.h"

#define TOF_TYPE_FIELD_SECTION (tof_field_section_get_type())
G_DECLARE_FINAL_TYPE(TofFieldSection, tof_field_section, TOF, FIELD_SECTION, AdwBin)

/* Which fields to show. */
typedef struct {
    const char *words; /* each starts a word of a field's label, name, group or help */
    gboolean changed_only;
} TofFieldFilter;

/* `bench` outlives the section's place in it. */
TofFieldSection *tof_field_section_new(const char *title, const TofWorkbench *bench);

/* Add every field, then follow some settings, and only then open the section. */
void tof_field_section_add(TofFieldSection *self, const TofField *field);

/* Shows the settings. Returns FALSE, and hides the section, if none of its fields is left. */
gboolean tof_field_section_follow(TofFieldSection *self, TofSettings *settings,
                                  const TofFieldFilter *filter);

void tof_field_section_set_open(TofFieldSection *self, gboolean is_open);

/* Returns whether a row that is in sight shows the outcome. */
gboolean tof_field_section_take_outcome(TofFieldSection *self, const TofChanges *changes,
                                        const GError *error);
