/* Quality figures for machines to read. Any thread may call these. */
#pragma once

#include <json-glib/json-glib.h>

#include "output-file.h"
#include "quality/figures.h"

typedef enum {
    TOF_REPORT_CSV,
    TOF_REPORT_JSON,
} TofReportFormat;

/* By the extension. Fails with TOF_ERROR_USAGE. */
gboolean tof_report_choose_format(const char *path, TofReportFormat *format, GError **error);

/* A JSON object that says which version of a report it is, and of what source. */
JsonObject *tof_report_new(const char *source);
gboolean tof_report_write_json(JsonObject *report, TofOutput *output, GError **error);

/* What is not a finite number is null in JSON, and an empty cell in CSV. */
void tof_report_add_number(JsonObject *object, const char *key, double value);
void tof_report_append_number(GString *csv, double value);

/* Each figure, and "roi", "pixels" and "temperatures". */
void tof_report_add_quality(JsonObject *object, const TofQuality *quality);

/* The cells that end a line, with the commas between them. */
void tof_report_append_quality_header(GString *csv);
void tof_report_append_quality(GString *csv, const TofQuality *quality);
