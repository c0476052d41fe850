/* The dots of a pixel display, in JSON. */
#pragma once

#include "daemon/api/json_writer.h"
#include "protocols/core/frame.h"

/* Puts "dots", if the device has pixels: their size, and the bitmap's bytes in hex. NULL is dark.
 */
void dots_put_json(struct buffer *out, const struct capabilities *capabilities,
                   const struct bitmap *dots);
