/* Whether a change can be made to the screens and notifications that a device has now. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/content/change.h"
#include "protocols/core/protocol.h"

bool change_check(const struct content_change *change, const struct device *device,
                  const struct list *screens, const struct list *notifications,
                  struct problem *problem);
