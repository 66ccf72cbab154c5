/* A register map as text for people, on standard output. */
#pragma once

#include "register-map.h"

void tof_print_map(const TofRegisterMap *map);

/* The register pages under docs/ are this output, and a test keeps them so. */
void tof_print_map_as_markdown(const TofRegisterMap *map);

/* Which values need --unsafe, and why, in whole sentences. Empty if none does. */
char *tof_describe_hazards(const TofField *field);
