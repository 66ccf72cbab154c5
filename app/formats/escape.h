/* Puts people's text into other languages so that it stays text. Any thread may call these. */
#pragma once

#include <glib.h>

/* For content or a quoted attribute. XML cannot hold most control characters even as references,
 * so each becomes its picture from U+2400 on. */
void tof_append_xml_text(GString *xml, const char *text);

/* One quoted cell. A leading apostrophe keeps a spreadsheet from running it as a formula. */
void tof_append_csv_text(GString *csv, const char *text);

/* One double-quoted scalar. */
void tof_append_yaml_text(GString *yaml, const char *text);

/* For a terminal: control characters become spaces. */
char *tof_make_printable(const char *text);
