/* Metrics in Prometheus' text format. */
#pragma once

#include "daemon/http/server/call.h"

void metrics_get(struct call *call);
