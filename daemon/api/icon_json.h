/* The icons that a device can show, as they look on it. */
#pragma once

#include "daemon/api/json_writer.h"
#include "protocols/core/protocol.h"

/* `icons`: of each its name, the sign that stands for it in text, and its dots */
void icons_put_json(struct buffer *out, const struct device *device);
/* `icons`: the same ones, by name alone */
void icons_put_names(struct buffer *out, const struct device *device);
