#include "daemon/api/icon_json.h"

#include <unistr.h>

#include "daemon/api/dots_json.h"
#include "daemon/base/encoding.h"
#include "daemon/content/text/typesetter.h"
#include "daemon/font/raster.h"
#include "protocols/core/fonts/dot_drawings.h"
#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/icons.h"

/* On the first line that can show it; 0 if none can. */
static uint16_t find_glyph(const struct device *device, const struct icon *icon) {
    struct typesetter setter = {.device = device};
    uint16_t glyph = 0;
    for (unsigned line = 0; !glyph && line < device->capabilities.line_count; line++)
        if (line_has_dots(typesetter_line(&setter, line)))
            glyph = typesetter_claim_icon(&setter, line, icon);
    return glyph;
}

static void draw_in_cell(struct bitmap *dots, const struct icon *icon) {
    uint8_t columns[DOT_FONT_WIDTH];
    icon_columns(icon, columns);
    bitmap_init(dots, DOT_FONT_WIDTH, DOT_FONT_HEIGHT);
    for (int x = 0; x < DOT_FONT_WIDTH; x++)
        for (int y = 0; y < DOT_FONT_HEIGHT; y++)
            bitmap_set(dots, x, y, columns[x] >> y & 1);
}

static void draw_in_pixels(struct bitmap *dots, struct raster *raster, uint16_t code) {
    struct lettering *lettering = raster_lettering(raster, 1);
    const struct glyph *glyph = lettering_glyph(lettering, code);
    bitmap_init(dots, MIN(glyph->width, raster->width), lettering->height);
    for (unsigned y = 0; y < dots->height; y++) {
        const uint32_t *band = &glyph->columns[(size_t)y / BAND_DOTS * glyph->width];
        for (unsigned x = 0; x < dots->width; x++)
            bitmap_set(dots, (int)x, (int)y, band[x] >> y % BAND_DOTS & 1);
    }
}

static void put_icon(struct buffer *out, const struct device *device, const struct icon *icon) {
    uint16_t glyph = find_glyph(device, icon);
    if (!glyph)
        return;
    char sign[MAX_CODE_BYTES + 1] = "";
    u8_uctomb((uint8_t *)sign, dot_font_character(glyph), sizeof sign - 1);
    struct bitmap dots;
    struct raster *raster = device->capabilities.lines[0].raster;
    if (raster)
        draw_in_pixels(&dots, raster, glyph);
    else
        draw_in_cell(&dots, icon);
    json_begin_object(out, NULL);
    json_put_text(out, "name", icon->name);
    json_put_text(out, "sign", sign);
    bitmap_put_json(out, &dots);
    json_end_object(out);
}

void icons_put_json(struct buffer *out, const struct device *device) {
    json_begin_array(out, "icons");
    for (size_t i = 0; i < icon_count; i++)
        put_icon(out, device, &icons[i]);
    json_end_array(out);
}

static bool draws_all_icons(const struct device *device) {
    for (unsigned line = 0; line < device->capabilities.line_count; line++)
        if (device->capabilities.lines[line].raster ||
            device_glyph(device, line, FIRST_ICON_GLYPH) != GLYPH_NONE)
            return true;
    return false;
}

/* They are the same in every state, so they are written once. */
static const char *all_names_json(void) {
    static struct buffer names;
    if (names.data)
        return names.data;
    json_begin_array(&names, NULL);
    for (size_t i = 0; i < icon_count; i++)
        json_put_text(&names, NULL, icons[i].name);
    json_end_array(&names);
    return names.data;
}

void icons_put_names(struct buffer *out, const struct device *device) {
    if (draws_all_icons(device)) {
        json_put_raw(out, "icons", all_names_json());
        return;
    }
    json_begin_array(out, "icons");
    for (size_t i = 0; i < icon_count; i++)
        if (find_glyph(device, &icons[i]))
            json_put_text(out, NULL, icons[i].name);
    json_end_array(out);
}
