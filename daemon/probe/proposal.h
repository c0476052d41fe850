/* The config section for what was found. */
#pragma once

#include "daemon/probe/trial.h"

void proposal_write(struct buffer *out, const struct finding *finding, const char *port);

/* That section alone, as a config. NULL if the display cannot be on this port. */
struct config *proposal_parse(const struct finding *finding, const char *port,
                              struct problem *problem);
