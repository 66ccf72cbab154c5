/* What can be set on an epc660 that a kit's firmware runs. Pure functions. */
#pragma once

#include "epc660.h"

/* The longest distance exposure that either firmware takes. */
#define TOF_KIT_MAX_TIME_US 4000

typedef struct {
    const char *name; /* of a field */
    const char *reason;
} TofKitLack;

/* How one kit differs from what both can do. */
typedef struct {
    const char *const *commanded; /* further fields that it has commands for; ends in NULL */
    const TofKitLack *lacks;      /* ends in one without a name */
    double max_gray_us;
} TofKitRules;

/* Whether the firmware is told of that field, which the host then holds the true value of. */
gboolean tof_kit_is_commanded(const TofKitRules *rules, const TofField *field);

/* Why a setting cannot be changed, as a static text, or NULL if it can. */
const char *tof_kit_find_lack(const TofKitRules *rules, const TofField *field);

/* The system clock, from which the firmware divides its modulation frequencies. */
void tof_kit_put_system_clock(TofConfiguration *configuration, double mhz);
double tof_kit_get_system_clock(const TofConfiguration *configuration);

/* The frequency is the highest one halved this many times. */
guint tof_kit_count_halvings(const TofConfiguration *configuration);

/* Sets the frequency and the times to the nearest to what the registers hold. */
void tof_kit_adopt_clocks(TofConfiguration *configuration);

/* Whether any of the named fields differs, or `from` is NULL. The names end in NULL. */
gboolean tof_kit_any_differs(const TofConfiguration *from, const TofConfiguration *to,
                             const char *const *names);

#define tof_kit_differs(from, to, ...)                                                             \
    tof_kit_any_differs(from, to, (const char *const[]){__VA_ARGS__, NULL})

/* What both kits' drivers do in the members of these names. */
gboolean tof_kit_plan(TofConfiguration *configuration, const TofChanges *changes, GError **error);
void tof_kit_derive(TofConfiguration *configuration);
gboolean tof_kit_check(const TofKitRules *rules, const TofConfiguration *configuration,
                       GError **error);
gboolean tof_kit_route(const TofKitRules *rules, const TofConfiguration *from,
                       const TofConfiguration *to, GArray *writes, GError **error);
gboolean tof_kit_vet(const TofKitRules *rules, TofConfiguration *simulated,
                     const TofScriptLine *line, gboolean unsafe, GError **error);

/* Whether only the firmware may write that register. */
gboolean tof_kit_owns_register(const TofKitRules *rules, const TofRegisterMap *map, guint address);
