#include "daemon/api/frame_json.h"

#include <unistr.h>

#include "daemon/api/capabilities_json.h"
#include "daemon/api/dots_json.h"
#include "daemon/api/item_json.h"
#include "daemon/api/state_json.h"
#include "daemon/base/encoding.h"
#include "daemon/content/layout/reading.h"
#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/fourteen_segment.h"
#include "protocols/core/fonts/icons.h"

/* A sign in a device's ROM is taken to look like the icon that it means. */
static void put_glyph_columns(struct buffer *out, uint16_t glyph) {
    const struct icon *icon = icon_of_sign(glyph);
    uint8_t columns[DOT_FONT_WIDTH];
    if (!dot_font_columns(icon ? icon_glyph(icon) : glyph, columns))
        return;
    json_begin_array(out, NULL);
    for (size_t x = 0; x < DOT_FONT_WIDTH; x++)
        json_put_integer(out, NULL, columns[x]);
    json_end_array(out);
}

static void put_glyph_segments(struct buffer *out, uint16_t glyph) {
    int pattern = fourteen_segment_likeness(glyph);
    if (pattern <= 0)
        return;
    json_begin_array(out, NULL);
    json_put_integer(out, NULL, pattern);
    json_end_array(out);
}

static void put_cell(struct buffer *out, enum line_kind kind, struct cell cell) {
    char glyph[MAX_CODE_BYTES + 1] = "";
    if (cell.glyph)
        u8_uctomb((uint8_t *)glyph, dot_font_character(cell.glyph), sizeof glyph - 1);
    json_begin_array(out, NULL);
    json_put_text(out, NULL, glyph);
    json_put_integer(out, NULL, cell.pattern);
    json_put_boolean(out, NULL, cell.point);
    if (kind == LINE_CHARACTER && cell.glyph != ' ')
        put_glyph_columns(out, cell.glyph);
    if (kind == LINE_14SEG || kind == LINE_16SEG || kind == LINE_17SEG)
        put_glyph_segments(out, cell.glyph);
    json_end_array(out);
}

static void put_line(struct buffer *out, const struct capabilities *capabilities,
                     const struct frame *frame, unsigned index) {
    const struct line *line = &capabilities->lines[index];
    char text[MAX_LINE_TEXT];
    frame_line_text(capabilities, frame, index, text);
    json_begin_object(out, NULL);
    capabilities_put_line(out, line);
    json_put_text(out, "text", text);
    json_begin_array(out, "cells");
    for (unsigned i = 0; i < line->columns; i++)
        put_cell(out, line->kind, frame->cells[line->first + i]);
    json_end_array(out);
    if (line->colon)
        json_put_boolean(out, "colon", frame->cells[line->first + line->colon - 1].colon);
    if (frame->graphs[index].count)
        graphs_put_json(out, capabilities, &frame->graphs[index]);
    json_end_object(out);
}

void frame_put_json(struct buffer *out, const struct display *display) {
    const struct capabilities *capabilities = display_capabilities(display);
    const struct frame *frame = display_shown(display);
    const struct settings *settings = display_shown_settings(display);
    json_begin_array(out, "lines");
    for (unsigned line = 0; line < capabilities->line_count; line++)
        put_line(out, capabilities, frame, line);
    json_end_array(out);
    dots_put_json(out, capabilities, frame->dots);
    json_put_integer(out, "brightness", settings->brightness);
    if (capabilities->color_levels)
        state_put_shown_color(out, "color", settings);
    json_put_boolean(out, "blink", frame->blink);
    state_put_switches(out, capabilities, settings->switches, false);
}
