/* How good a measurement is, and what integration time would make it better (9.2.2).
 * Pure functions. */
#pragma once

#include "epc660-frame.h"

/* The value "off" of host.max_amr. */
#define TOF_EPC660_NO_AMR_LIMIT 999

/* These three are numbered as in the map, where 0 is "unrated". */
typedef enum {
    TOF_EPC660_SIGNAL_WEAK = 1,
    TOF_EPC660_SIGNAL_USEFUL,
    TOF_EPC660_SIGNAL_GOOD,
    TOF_EPC660_SIGNAL_OVEREXPOSED,
} TofEpc660SignalClass;

typedef enum {
    TOF_EPC660_AMR_EXCELLENT = 1,
    TOF_EPC660_AMR_SUFFICIENT,
    TOF_EPC660_AMR_WEAK,
} TofEpc660AmrClass;

typedef enum {
    TOF_EPC660_SATURATED = 1,
    TOF_EPC660_TOO_BRIGHT,
    TOF_EPC660_NO_OBJECT,
    TOF_EPC660_TOO_MUCH_AMBIENT,
    TOF_EPC660_MARGINAL, /* between the table's columns */
    TOF_EPC660_OBJECT_DETECTED,
    TOF_EPC660_N_VERDICTS,
} TofEpc660Verdict;

/* Formulas [6] and [8], in nW/mm^2 at 850 nm, and formula [7], in dB. */
double tof_epc660_modulated_irradiance(double amplitude, double integration_us);
double tof_epc660_ambient_irradiance(double gray_level, double integration_us);
double tof_epc660_amr(double ambient_irradiance, double modulated_irradiance);

/* Tables 21, 22 and 23. */
TofEpc660SignalClass tof_epc660_classify_amplitude(double amplitude);
TofEpc660AmrClass tof_epc660_classify_amr(double amr);
TofEpc660Verdict tof_epc660_judge(TofPixelStatus status, double amplitude, double amr);

/* A frame's first exposure, summed up from a grid of its pixels. */
typedef struct {
    double dim, typical, bright; /* amplitudes: the 5th, 50th and 95th percentiles */
    double amr;                  /* the median; NaN without an ambient plane */
    TofEpc660Verdict verdict;    /* the commonest */
} TofEpc660Survey;

/* `configuration` is the one that exposed the frame. */
TofEpc660Survey tof_epc660_survey(const TofRawFrame *frame, const TofEpc660Contents *contents,
                                  const TofConfiguration *configuration);

/* Each sets the read-only settings that report quality. */
void tof_epc660_put_rating(TofConfiguration *configuration, const TofEpc660Survey *survey);
void tof_epc660_clear_rating(TofConfiguration *configuration);

/* The integration time for the next measurement, or 0 if the present one will do. */
double tof_epc660_advise_time(const TofConfiguration *configuration, const TofEpc660Survey *survey);
