#include "daemon/api/capabilities_json.h"

#include "daemon/api/command_json.h"
#include "daemon/api/icon_json.h"
#include "daemon/content/layout/room.h"

void capabilities_put_line(struct buffer *out, const struct line *line) {
    json_put_text(out, "kind", line_kind_names[line->kind]);
    json_put_integer(out, "columns", line->columns);
    json_put_integer(out, "bits", line->bits);
    json_put_boolean(out, "points", line->points);
    if (line->colon)
        json_put_integer(out, "colon_after", line->colon);
}

static void put_lines(struct buffer *out, const struct capabilities *capabilities) {
    json_begin_array(out, "lines");
    for (unsigned line = 0; line < capabilities->line_count; line++) {
        json_begin_object(out, NULL);
        capabilities_put_line(out, &capabilities->lines[line]);
        json_end_object(out);
    }
    json_end_array(out);
}

static void put_pixels(struct buffer *out, const struct capabilities *capabilities) {
    const struct raster *raster = capabilities->lines[0].raster;
    if (!raster)
        return;
    json_begin_object(out, "pixels");
    json_put_integer(out, "width", capabilities->pixels.width);
    json_put_integer(out, "height", capabilities->pixels.height);
    json_put_text(out, "font", font_name(raster->typeface.font));
    json_put_integer(out, "font_size", raster->typeface.height);
    json_put_seconds(out, "shift", raster->shift);
    json_end_object(out);
}

static void put_commands(struct buffer *out, const struct display *display) {
    const char *names[MAX_COMMAND_KEYS];
    command_list_keys(display, names);
    json_begin_array(out, "commands");
    for (size_t i = 0; names[i]; i++)
        json_put_text(out, NULL, names[i]);
    json_end_array(out);

    json_begin_array(out, "native");
    const struct native *native = display_device(display)->protocol->natives;
    for (; display_config(display)->native && native->name; native++)
        json_put_text(out, NULL, native->name);
    json_end_array(out);
}

static void put_inputs(struct buffer *out, const struct capabilities *capabilities) {
    json_begin_array(out, "sensors");
    for (unsigned i = 0; i < capabilities->sensor_count; i++)
        if (!capabilities->sensors[i].absent)
            json_put_text(out, NULL, capabilities->sensors[i].name);
    json_end_array(out);

    json_begin_array(out, "keys");
    for (unsigned i = 0; i < capabilities->key_count; i++)
        json_put_text(out, NULL, capabilities->keys[i].name);
    json_end_array(out);
    json_put_boolean(out, "key_releases", capabilities->key_releases);
}

static void put_shortcuts(struct buffer *out, const struct display *display) {
    const struct capabilities *capabilities = display_capabilities(display);
    const enum shortcut *shortcuts = display_config(display)->on_press;
    json_begin_object(out, "on_press");
    for (unsigned i = 0; i < capabilities->key_count; i++)
        if (shortcuts[i])
            json_put_text(out, capabilities->keys[i].name, shortcut_names[shortcuts[i]]);
    json_end_object(out);
}

static void put_switch_names(struct buffer *out, const struct capabilities *capabilities) {
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        json_begin_array(out, switch_group_names[group]);
        for (unsigned i = 0; i < capabilities->switches[group].count; i++)
            json_put_text(out, NULL, capabilities->switches[group].names[i]);
        json_end_array(out);
    }
    json_put_boolean(out, "symbols_blink", capabilities->symbols_blink);
}

void capabilities_put_json(struct buffer *out, const struct display *display) {
    const struct capabilities *capabilities = display_capabilities(display);
    json_begin_object(out, "capabilities");
    json_put_text(out, "manufacturer", capabilities->manufacturer);
    json_put_text(out, "model", capabilities->model);
    json_put_boolean(out, "emulated", display_config(display)->link == LINK_EMULATOR);
    put_lines(out, capabilities);
    put_pixels(out, capabilities);
    icons_put_names(out, display_device(display));
    json_put_integer(out, "largest_size", line_largest_size(capabilities, 0));
    json_put_boolean(out, "graphs", capabilities->graph_params != NULL);
    json_put_boolean(out, "dimmable", capabilities->dimmable);
    json_put_integer(out, "color_levels", capabilities->color_levels);
    json_put_boolean(out, "auto_brightness", display_can_dim_itself(display));
    json_put_text(out, "line_break", display_config(display)->line_break);
    json_put_seconds(out, "sleep_after", display_config(display)->sleep_after);
    put_commands(out, display);
    put_inputs(out, capabilities);
    put_shortcuts(out, display);
    put_switch_names(out, capabilities);
    json_end_object(out);
}
