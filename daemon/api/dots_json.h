/* The dots of a pixel display, in JSON. */
#pragma once

#include "daemon/api/json_writer.h"
#include "protocols/core/frame.h"

/* Puts "dots": their size, and the bitmap's bytes in hex. */
void bitmap_put_json(struct buffer *out, const struct bitmap *dots);

/* Likewise, if the device has pixels. NULL is dark. */
void dots_put_json(struct buffer *out, const struct capabilities *capabilities,
                   const struct bitmap *dots);
