/* Finding the slaves on an RS-485 bus. */
#pragma once

#include "daemon/probe/inquiry.h"

/* Asks every address of the candidate's protocol, at its baud rate. */
void sweep_addresses(struct inquiry *inquiry, const struct candidate *candidate);
