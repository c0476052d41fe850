/* Words for a job that failed. */
#pragma once

#include "daemon/config/config.h"

/* Sets the dialog's problem. Only of a device that says nothing at all is the wiring suspected. */
void failure_describe_silence(const struct display_config *config, bool job_answered,
                              struct dialog *dialog);
/* The dialog's problem with its command, for a job that keeps failing though hellos do not. */
struct problem failure_explain(const struct dialog *dialog);
