#include "protocols/common/pixel_options.h"

struct pixels pixel_options_read(const struct value *options, unsigned width, unsigned height) {
    return (struct pixels){
        .width = width,
        .height = height,
        .font = options[PIXEL_FONT].text,
        .font_size = options[PIXEL_FONT_SIZE].integer,
        .shift = value_duration(&options[PIXEL_SHIFT]),
    };
}
