/* The API's description. */
#pragma once

#include "daemon/http/server/call.h"

void openapi_get(struct call *call);
