#include "daemon/api/dots_json.h"

void bitmap_put_json(struct buffer *out, const struct bitmap *dots) {
    json_begin_object(out, "dots");
    json_put_integer(out, "width", dots->width);
    json_put_integer(out, "height", dots->height);
    json_put_bytes(out, "hex", dots->bytes, bitmap_stride(dots) * dots->height);
    json_end_object(out);
}

void dots_put_json(struct buffer *out, const struct capabilities *capabilities,
                   const struct bitmap *dots) {
    const struct pixels *pixels = &capabilities->pixels;
    if (!pixels->width)
        return;
    struct bitmap dark;
    if (!dots)
        bitmap_init(&dark, pixels->width, pixels->height);
    bitmap_put_json(out, dots ? dots : &dark);
}
