/* The API's description. */
#pragma once

#include "daemon/http/call.h"

void openapi_get(struct call *call);
