/* Builds and prints a command's result. */
#pragma once

#include <json-glib/json-glib.h>

#include "camera.h"

/* These add an empty member and return it. */
JsonObject *tof_result_add_object(JsonObject *parent, const char *key);
JsonArray *tof_result_add_array(JsonObject *parent, const char *key);
JsonObject *tof_result_append_object(JsonArray *parent);

/* A whole number is written without a point, and NaN as null. */
void tof_result_add_number(JsonObject *parent, const char *key, double value);

/* A file's name need not be UTF-8, but JSON must be. */
void tof_result_add_path(JsonObject *parent, const char *key, const char *path);

/* A choice is written as its name, a switch as true or false, and the rest as a number. */
void tof_result_add_value(JsonObject *parent, const char *key, const TofField *field, double value);

/* "dropped", the total, and "dropped_by". */
void tof_result_add_drops(JsonObject *parent, const TofDrops *drops);

/* "pixels", with a count for each status. */
void tof_result_add_pixels(JsonObject *parent, const guint64 counts[TOF_N_PIXEL_STATUSES]);

/* "temperatures", in degrees Celsius. */
void tof_result_add_temperatures(JsonObject *parent, const TofTemperatures *temperatures);

/* "state", "fault" if there is one, "moves", "light_on" and the temperatures. */
void tof_result_add_state(JsonObject *parent, const TofCamera *camera);

/* "unavailable", with the reason for each setting that the camera's bridge cannot change. It is
 * left out if there is none. */
void tof_result_add_unavailable(JsonObject *parent, const TofCamera *camera);

void tof_result_print_json(JsonObject *result);

/* Keys and values, indented, for people. */
void tof_result_print_outline(JsonObject *result);

/* One value as the outline shows it, safe for a terminal. */
char *tof_result_format(JsonNode *value);
