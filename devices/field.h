/* One setting, as a register map describes it. Editors, help and validation all come from this.
 *
 * Fields belong to their map and never change, so any thread may read them. Values are doubles in
 * the field's unit. */
#pragma once

#include <glib.h>

typedef enum {
    TOF_FIELD_REGISTER, /* bits of the camera's registers */
    TOF_FIELD_DERIVED,  /* the driver turns it into registers and commands */
    TOF_FIELD_HOST,     /* steers processing; never reaches the camera */
} TofFieldKind;

typedef enum {
    TOF_FIELD_NUMBER, /* within a range, or one of its named values */
    TOF_FIELD_CHOICE, /* one of its named values */
    TOF_FIELD_SWITCH, /* 0 or 1 */
    TOF_FIELD_ACTION, /* holds no value: setting it to 1 runs a procedure, such as a reset */
} TofFieldType;

typedef enum {
    TOF_ACCESS_READ_WRITE,
    TOF_ACCESS_READ_ONLY,
    TOF_ACCESS_DRIVER, /* the driver writes it; users only read it */
} TofAccess;

/* As maps and JSON spell them, ending in NULL. */
extern const char *const tof_access_names[];

typedef struct {
    char *name;
    double value;
    char *hazard; /* what this value can damage, or NULL */
} TofNamedValue;

/* What a search for the least noise may try. None of it is a hazard, but the driver's rules between
 * fields may still refuse a value. */
typedef struct {
    double min, max;  /* the ends of the range, or the least and greatest of `values` */
    GArray *values;   /* double; if empty, any of the field's values within the range */
    GPtrArray *needs; /* "NAME=VALUE", without which the camera ignores the field */
} TofTunable;

typedef struct {
    guint index; /* in its map */
    char *name;
    char *label;
    char *group;
    char *help;
    char *unit; /* "" for a plain count */

    TofFieldKind kind;
    TofFieldType type;
    TofAccess access;
    gboolean live;    /* may change while the camera streams */
    gboolean command; /* a derived setting that the driver sends as a command of its own */
    gboolean shared;  /* from a group that the map includes, so no driver has to apply it */

    /* Where a register field sits. Several registers join with the first as the highest. */
    guint address, n_registers;
    guint low_bit, n_bits;
    gboolean is_signed;
    double scale; /* the value of one count */

    double min, max;
    double step;          /* allowed values are min + n * step; 0 allows any */
    double default_value; /* NaN where units differ or nobody knows */
    GArray *named_values; /* TofNamedValue */

    char *hazard;      /* what a value above `safe_up_to` can damage, or NULL */
    double safe_up_to; /* -INFINITY if every write is a hazard */

    TofTunable *tunable; /* or NULL */

    /* Hints for editors. They restrict nothing. */
    double slider_min, slider_max;
    gboolean logarithmic;
    GArray *presets; /* double; where there are any, a list suits better than a slider */
} TofField;

TofField *tof_field_new(void);
void tof_field_free(TofField *field);

/* Reads a number with its unit, a value's name, or on and off. Does not check the range. */
gboolean tof_field_parse(const TofField *field, const char *text, double *value, GError **error);

/* The inverse of tof_field_parse(). */
char *tof_field_format(const TofField *field, double value);

/* Such as "1 to 1023", "on, off" or "auto, 10 to 8000". */
char *tof_field_describe_values(const TofField *field);

/* Whether the field has such a value, whoever may write it. Fails with TOF_ERROR_REFUSED. */
gboolean tof_field_check_value(const TofField *field, double value, GError **error);

/* Each returns NULL if there is none. */
const TofNamedValue *tof_field_find_named_value(const TofField *field, double value);
const char *tof_field_find_hazard(const TofField *field, double value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TofField, tof_field_free)
