/* Checks of one section against the others. The caller adds file and line to the problem. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/ini.h"

/* Against the displays before it, and its light source. */
bool relations_check_display(const struct config *config, size_t index, struct problem *problem);
bool relations_check_feed(const struct config *config, size_t index, struct problem *problem);

/* Of what one of its displays lacks, and so leaves out. */
void relations_warn_of_feed(struct config *config, size_t index, const struct section *section);
