#include "daemon/display/color.h"

#include <stdlib.h>
#include <string.h>

enum { CHANNELS = 3, FULL = 255 };

static bool parse_hex(const char *text, int *color) {
    size_t length = strspn(text, "0123456789abcdefABCDEF");
    if ((length != 3 && length != 6) || text[length + strspn(text + length, " ")])
        return false;
    int digits = (int)strtol(text, NULL, 16);
    *color = length == 6 ? digits
                         : ((digits & 0xF00) << 8 | (digits & 0xF0) << 4 | (digits & 0xF)) * 0x11;
    return true;
}

static bool parse_decimals(const char *text, int *color) {
    *color = 0;
    for (int channel = 1; channel <= CHANNELS; channel++) {
        char *end;
        long level = strtol(text, &end, 10);
        if (end == text || level < 0 || level > FULL)
            return false;
        end += strspn(end, " ");
        if (*end != (channel < CHANNELS ? ',' : '\0'))
            return false;
        *color = *color << 8 | (int)level;
        text = end + 1;
    }
    return true;
}

/* Three digits without `#` are more likely a level that went astray than a colour. */
bool color_parse(const char *text, int *color) {
    text += strspn(text, " ");
    if (*text == '#')
        return parse_hex(text + 1, color);
    return strcspn(text, " ") == 6 && !strchr(text, ',') ? parse_hex(text, color)
                                                         : parse_decimals(text, color);
}

static int channel_of(int color, int channel) {
    return color >> 8 * channel & FULL;
}

/* `full` is the level that counts as the highest. */
static int quantize(int color, int steps, int full) {
    int result = 0;
    for (int channel = 0; channel < CHANNELS; channel++) {
        int step = (channel_of(color, channel) * steps + full / 2) / full;
        result |= step * FULL / steps << 8 * channel;
    }
    return result;
}

int color_nearest(int color, unsigned levels) {
    int steps = (int)levels - 1;
    int nearest = quantize(color, steps, FULL);
    int strongest = MAX(channel_of(color, 0), MAX(channel_of(color, 1), channel_of(color, 2)));
    return nearest == COLOR_BLACK && strongest ? quantize(color, steps, strongest * steps)
                                               : nearest;
}
