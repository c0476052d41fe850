/* The config that the command line names, read and checked in full. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/options.h"

/* NULL, with a problem, for a bad one. Logs the warnings of a good one. */
struct config *load_config(const struct options *options, struct problem *problem);
