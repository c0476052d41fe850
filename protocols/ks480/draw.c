/* Everything that a draw may need besides the objects: tables, scrolling, blinking, settings. */
#include <string.h>

#include "protocols/ks480/adapter.h"

enum { WIPE_BLOCK = RAM_SIZE / 2 };

static void marks_forget(struct shadow *shadow, struct ks480_span span) {
    memset(shadow->marks + span.first, 0, span.count * sizeof *shadow->marks);
}

void ks480_shadow_forget(struct ks480 *adapter) {
    struct shadow *shadow = &adapter->shadow;
    *shadow = (struct shadow){
        .leds = UNKNOWN, .contrast = UNKNOWN, .lcd_on = UNKNOWN, .buzzer_stops_due = 1};
    for (size_t object = 0; object < KS480_MAX_OBJECTS; object++)
        shadow->attributes[object] = UNKNOWN;
    adapter->overridden = false;
}

static void attribute_note(struct shadow *shadow, const uint8_t *payload) {
    for (unsigned object = payload[0]; object < payload[0] + payload[2]; object++) {
        /* An object that stops blinking may be left dark. */
        if (payload[1] == ATTRIBUTE_STATIC && shadow->attributes[object] != ATTRIBUTE_STATIC)
            marks_forget(shadow, (struct ks480_span){object, 1});
        shadow->attributes[object] = payload[1];
    }
}

static void scroll_note(struct shadow *shadow, const uint8_t *payload) {
    marks_forget(shadow, (struct ks480_span){payload[0], payload[1]});
    if (payload[1] == 0)
        shadow->scroll = SCROLL_STOPPED;
    else
        shadow->scroll = shadow->scroll == SCROLL_STARTED ? SCROLL_RUNNING : SCROLL_STARTED;
}

static enum verdict command_judge(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    struct shadow *shadow = &adapter->shadow;
    const uint8_t *payload = dialog->exchange.bytes + PACKET_PAYLOAD;
    switch (dialog->exchange.bytes[0]) {
    case CMD_RAM_BLOCK:
        adapter->ram_wiped = payload[0] + WIPE_BLOCK;
        break;
    case CMD_ATTRIBUTE:
        attribute_note(shadow, payload);
        break;
    case CMD_SCROLL_TEXT:
        shadow->marquee = dialog->job.frame->marquee;
        shadow->marquee_loaded = true;
        break;
    case CMD_SCROLL:
        scroll_note(shadow, payload);
        break;
    case CMD_BUZZ:
        shadow->buzzer_stops_due--;
        break;
    case CMD_LEDS:
        shadow->leds = payload[0];
        break;
    case CMD_CONTRAST:
        shadow->contrast = payload[0];
        break;
    case CMD_LCD_POWER:
        shadow->lcd_on = payload[0];
        break;
    default:
        adapter->load++;
    }
    return VERDICT_OK;
}

static bool command_send(struct dialog *dialog, enum ks480_command command, const uint8_t *payload,
                         size_t length) {
    return ks480_command_send(&dialog->exchange, command, payload, length, command_judge);
}

bool ks480_load_plan(const struct ks480 *adapter, struct dialog *dialog) {
    const struct ks480_line_map *map = &adapter->line_map;
    const struct value *options = adapter->setup->options;
    switch (adapter->load) {
    case LOAD_CLOCK:
        return ks480_clock_plan(adapter, dialog, false);
    case LOAD_TEST_LEDS:
    case LOAD_TEST_LEDS_AGAIN:
        return command_send(dialog, CMD_TEST_LEDS, BYTES(0));
    case LOAD_SEGMENTS:
        return command_send(dialog, CMD_SEGMENT_TABLE, map->segment_table.bytes,
                            map->segment_table.length);
    case LOAD_OBJECTS:
        return command_send(dialog, CMD_OBJECT_TABLE, map->object_table.bytes,
                            map->object_table.length);
    case LOAD_CONFIGURATION:
        if (!options[OPTION_OBJECTS].given && options[OPTION_GLASS].integer != GLASS_DEMO)
            dialog_warn(dialog,
                        "the object table seems to have %u objects; if the glass shows nothing "
                        "or the maker gives another number, set `objects`",
                        map->object_count);
        return command_send(dialog, CMD_CONFIGURE,
                            BYTES(options[OPTION_DUTY].integer,
                                  FIRST_BIAS + options[OPTION_BIAS].integer, map->object_count));
    case LOAD_DONE:
        break;
    }
    return false;
}

static bool scroll_stop_plan(const struct shadow *shadow, struct dialog *dialog) {
    const struct marquee *wanted = &dialog->job.frame->marquee;
    bool stays = shadow->scroll != SCROLL_UNKNOWN && marquee_equal(&shadow->marquee, wanted);
    return shadow->scroll != SCROLL_STOPPED && !stays &&
           command_send(dialog, CMD_SCROLL, BYTES(0, 0, 0));
}

/* No repaint restarts a scroll, which mends a start that was lost; so it is started twice. */
static bool scroll_start_plan(const struct ks480 *adapter, struct dialog *dialog) {
    const struct marquee *wanted = &dialog->job.frame->marquee;
    if (wanted->length == 0)
        return false;
    if (!adapter->shadow.marquee_loaded || !marquee_equal(&adapter->shadow.marquee, wanted)) {
        uint8_t text[MAX_MARQUEE];
        for (size_t i = 0; i < wanted->length; i++)
            text[i] = wanted->text[i] >= ' ' && wanted->text[i] <= '~' ? wanted->text[i] : '?';
        return command_send(dialog, CMD_SCROLL_TEXT, text, wanted->length);
    }
    struct ks480_span window = adapter->line_map.lines[wanted->line].cells;
    return adapter->shadow.scroll != SCROLL_RUNNING &&
           command_send(dialog, CMD_SCROLL, BYTES(window.first, window.count, wanted->length));
}

/* What is printed on an object while it blinks may not last, so such a line is stilled first. */
static void lines_blink(const struct ks480 *adapter, const struct mark *wanted,
                        uint8_t *attributes) {
    for (unsigned index = 0; index < adapter->line_map.line_count; index++) {
        const struct ks480_line *line = &adapter->line_map.lines[index];
        if (ks480_span_differs(adapter, wanted, line->cells) ||
            ks480_span_differs(adapter, wanted, line->points))
            continue;
        memset(attributes + line->cells.first, ATTRIBUTE_BLINK, line->cells.count);
        memset(attributes + line->points.first, ATTRIBUTE_BLINK, line->points.count);
    }
}

static void symbols_blink(const struct ks480 *adapter, const struct mark *wanted, uint64_t blinking,
                          uint8_t *attributes) {
    for (unsigned symbol = 0; symbol < adapter->line_map.symbols.count; symbol++) {
        struct ks480_span object = {adapter->line_map.symbol_objects[symbol], 1};
        if (blinking >> symbol & 1 && !ks480_span_differs(adapter, wanted, object))
            attributes[object.first] = ATTRIBUTE_BLINK;
    }
}

/* Gives `attribute` to the first row of objects that should have it and do not. */
static bool attribute_plan(const struct ks480 *adapter, struct dialog *dialog,
                           const uint8_t *attributes, uint8_t attribute) {
    struct ks480_span row = {0, 0};
    for (unsigned object = 0; object < adapter->line_map.object_count; object++) {
        if (attributes[object] != attribute && row.count > 0)
            break;
        if (attributes[object] != attribute || adapter->shadow.attributes[object] == attribute)
            continue;
        row.first = row.count ? row.first : object;
        row.count = object - row.first + 1;
    }
    return row.count > 0 &&
           command_send(dialog, CMD_ATTRIBUTE, BYTES(row.first, attribute, row.count));
}

/* Only the RAM reaches segments that no line or symbol has. */
static bool wipe_plan(const struct ks480 *adapter, struct dialog *dialog) {
    uint8_t payload[1 + WIPE_BLOCK] = {adapter->ram_wiped};
    return adapter->ram_wiped < RAM_SIZE &&
           command_send(dialog, CMD_RAM_BLOCK, payload, sizeof payload);
}

static bool frame_plan(const struct ks480 *adapter, struct dialog *dialog) {
    struct mark wanted[KS480_MAX_OBJECTS] = {0};
    uint8_t attributes[KS480_MAX_OBJECTS] = {ATTRIBUTE_STATIC};
    ks480_frame_mark(adapter, &dialog->job, wanted);
    if (dialog->job.frame->blink)
        lines_blink(adapter, wanted, attributes);
    symbols_blink(adapter, wanted, dialog->job.settings->switches[SWITCH_SYMBOLS].blinking,
                  attributes);
    return scroll_stop_plan(&adapter->shadow, dialog) ||
           attribute_plan(adapter, dialog, attributes, ATTRIBUTE_STATIC) ||
           wipe_plan(adapter, dialog) || ks480_objects_plan(adapter, dialog, wanted) ||
           scroll_start_plan(adapter, dialog) ||
           attribute_plan(adapter, dialog, attributes, ATTRIBUTE_BLINK) ||
           ks480_clock_plan(adapter, dialog, true);
}

static bool setting_plan(struct dialog *dialog, enum ks480_command command, int sent, int wanted) {
    return sent != wanted && command_send(dialog, command, BYTES(wanted));
}

static bool settings_plan(const struct shadow *shadow, struct dialog *dialog) {
    const struct settings *settings = dialog->job.settings;
    int contrast = WEAKEST_CONTRAST - percent_to_level(settings->contrast, WEAKEST_CONTRAST);
    int leds = (int)(settings->switches[SWITCH_LEDS].on << 1) | (settings->brightness > 0);
    unsigned of_leds = KIND_LIGHT | KIND_SWITCHES << SWITCH_LEDS;
    return (settings->contrast_given &&
            setting_plan(dialog, CMD_CONTRAST, shadow->contrast, contrast)) ||
           setting_plan(dialog, CMD_LCD_POWER, shadow->lcd_on, settings->power) ||
           (of_leds & ~dialog->job.withheld && setting_plan(dialog, CMD_LEDS, shadow->leds, leds));
}

/* The tables are sent again too: nothing shows whether they arrived intact. */
static void repaint_begin(struct ks480 *adapter, const struct job *job) {
    struct shadow before = adapter->shadow;
    bool watched = ks480_notices_resets(adapter);
    ks480_shadow_forget(adapter);
    if (watched && !adapter->overdrawn && before.scroll == SCROLL_RUNNING) {
        adapter->shadow.scroll = before.scroll;
        adapter->shadow.marquee = before.marquee;
    }
    if (job->frame || !watched)
        adapter->load = LOAD_CLOCK;
}

static bool difference_plan(const struct ks480 *adapter, struct dialog *dialog) {
    if (!dialog->job.settings->buzzing && adapter->shadow.buzzer_stops_due > 0)
        return command_send(dialog, CMD_BUZZ, BYTES(0, 0, 0));
    return ks480_load_plan(adapter, dialog) || (dialog->job.frame && frame_plan(adapter, dialog)) ||
           settings_plan(&adapter->shadow, dialog);
}

/* A repaint that would change nothing is no reason to end a deep sleep. */
static bool may_sleep_on(const struct ks480 *adapter, struct dialog *dialog) {
    if (adapter->power != POWER_DEEP_SLEEP || adapter->overridden ||
        (adapter->overdrawn && dialog->job.frame))
        return false;
    bool differs = difference_plan(adapter, dialog);
    dialog_begin_exchange(dialog);
    return !differs;
}

bool ks480_draw_plan(struct ks480 *adapter, struct dialog *dialog) {
    const struct job *job = &dialog->job;
    bool repaints = job->repaint && !adapter->just_loaded;
    /* A repaint sets the clock, which would hide a reset that has only just happened. */
    if (repaints && dialog->step == 0)
        return !may_sleep_on(adapter, dialog) && ks480_status_plan(adapter, dialog);
    if (repaints && dialog->step == 1)
        repaint_begin(adapter, job);
    if (difference_plan(adapter, dialog))
        return true;
    adapter->just_loaded = false;
    adapter->overdrawn = adapter->overdrawn && !job->frame;
    return false;
}
