/* Everything that a draw may need besides the objects: tables, scrolling, blinking, settings. */
#include <string.h>

#include "protocols/ks480/adapter.h"

enum { WIPE_BLOCK = RAM_SIZE / 2 };

static void forget_marks(struct shadow *shadow, struct ks480_span span) {
    memset(shadow->marks + span.first, 0, span.count * sizeof *shadow->marks);
}

void ks480_forget_shadow(struct ks480 *self) {
    struct shadow *shadow = &self->shadow;
    *shadow = (struct shadow){
        .leds = UNKNOWN, .contrast = UNKNOWN, .lcd_on = UNKNOWN, .buzzer_stops_due = 1};
    for (size_t object = 0; object < KS480_MAX_OBJECTS; object++)
        shadow->attributes[object] = UNKNOWN;
}

/* The chip scrolls only towards lower objects, and only in its own font. */
bool ks480_line_can_scroll(const struct ks480 *self, unsigned index) {
    const struct ks480_line *line = &self->layout.lines[index];
    bool own_font = line->kind == LINE_7SEG && self->setup->options[OPTION_SEGMENT_ORDER].given;
    return (line->kind == LINE_7SEG || line_kind_has_font(line->kind)) && !own_font &&
           !line->reversed;
}

static void note_attribute(struct shadow *shadow, const uint8_t *payload) {
    for (unsigned object = payload[0]; object < payload[0] + payload[2]; object++) {
        /* An object that stops blinking may be left dark. */
        if (payload[1] == ATTRIBUTE_STATIC && shadow->attributes[object] != ATTRIBUTE_STATIC)
            forget_marks(shadow, (struct ks480_span){object, 1});
        shadow->attributes[object] = payload[1];
    }
}

static void note_scroll(struct shadow *shadow, const uint8_t *payload) {
    forget_marks(shadow, (struct ks480_span){payload[0], payload[1]});
    if (payload[1] == 0)
        shadow->scroll = SCROLL_STOPPED;
    else
        shadow->scroll = shadow->scroll == SCROLL_STARTED ? SCROLL_RUNNING : SCROLL_STARTED;
}

static enum verdict judge_sent(void *state, struct dialog *dialog) {
    struct ks480 *self = state;
    struct shadow *shadow = &self->shadow;
    const uint8_t *payload = dialog->exchange.bytes + FRAME_PAYLOAD;
    switch (dialog->exchange.bytes[0]) {
    case CMD_RAM_BLOCK:
        self->ram_wiped = payload[0] + WIPE_BLOCK;
        break;
    case CMD_ATTRIBUTE:
        note_attribute(shadow, payload);
        break;
    case CMD_SCROLL_TEXT:
        shadow->marquee = dialog->job.frame->marquee;
        shadow->marquee_loaded = true;
        break;
    case CMD_SCROLL:
        note_scroll(shadow, payload);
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
        self->load++;
    }
    return VERDICT_OK;
}

static bool send_command(struct dialog *dialog, enum ks480_command command, const uint8_t *payload,
                         size_t length) {
    return ks480_frame_command(&dialog->exchange, command, payload, length, judge_sent);
}

bool ks480_plan_load(const struct ks480 *self, struct dialog *dialog) {
    const struct ks480_layout *layout = &self->layout;
    const struct value *options = self->setup->options;
    switch (self->load) {
    case LOAD_CLOCK:
        return ks480_plan_clock(self, dialog, false);
    case LOAD_TEST_LEDS:
        return send_command(dialog, CMD_TEST_LEDS, BYTES(0));
    case LOAD_SEGMENTS:
        return send_command(dialog, CMD_SEGMENT_TABLE, layout->segment_table.bytes,
                            layout->segment_table.length);
    case LOAD_OBJECTS:
        return send_command(dialog, CMD_OBJECT_TABLE, layout->object_table.bytes,
                            layout->object_table.length);
    case LOAD_CONFIGURATION:
        return send_command(dialog, CMD_CONFIGURE,
                            BYTES(options[OPTION_DUTY].integer,
                                  FIRST_BIAS + options[OPTION_BIAS].integer, layout->object_count));
    case LOAD_DONE:
        break;
    }
    return false;
}

static bool plan_scroll_stop(const struct shadow *shadow, struct dialog *dialog) {
    const struct marquee *wanted = &dialog->job.frame->marquee;
    bool stays = shadow->scroll != SCROLL_UNKNOWN && marquee_equal(&shadow->marquee, wanted);
    return shadow->scroll != SCROLL_STOPPED && !stays &&
           send_command(dialog, CMD_SCROLL, BYTES(0, 0, 0));
}

/* No repaint restarts a scroll, which mends a start that was lost; so it is started twice. */
static bool plan_scroll_start(const struct ks480 *self, struct dialog *dialog) {
    const struct marquee *wanted = &dialog->job.frame->marquee;
    if (wanted->length == 0)
        return false;
    if (!self->shadow.marquee_loaded || !marquee_equal(&self->shadow.marquee, wanted)) {
        uint8_t text[MAX_MARQUEE];
        for (size_t i = 0; i < wanted->length; i++)
            text[i] = wanted->text[i] >= ' ' && wanted->text[i] <= '~' ? wanted->text[i] : '?';
        return send_command(dialog, CMD_SCROLL_TEXT, text, wanted->length);
    }
    struct ks480_span window = self->layout.lines[wanted->line].cells;
    return self->shadow.scroll != SCROLL_RUNNING &&
           send_command(dialog, CMD_SCROLL, BYTES(window.first, window.count, wanted->length));
}

/* What is printed on an object while it blinks may not last, so such a line is stilled first. */
static void choose_attributes(const struct ks480 *self, const struct mark *wanted,
                              uint8_t *attributes) {
    for (unsigned index = 0; index < self->layout.line_count; index++) {
        const struct ks480_line *line = &self->layout.lines[index];
        if (ks480_span_differs(self, wanted, line->cells) ||
            ks480_span_differs(self, wanted, line->points))
            continue;
        memset(attributes + line->cells.first, ATTRIBUTE_BLINK, line->cells.count);
        memset(attributes + line->points.first, ATTRIBUTE_BLINK, line->points.count);
    }
}

/* Gives `attribute` to the first row of objects that should have it and do not. */
static bool plan_attribute(const struct ks480 *self, struct dialog *dialog,
                           const uint8_t *attributes, uint8_t attribute) {
    struct ks480_span row = {0, 0};
    for (unsigned object = 0; object < self->layout.object_count; object++) {
        if (attributes[object] != attribute && row.count > 0)
            break;
        if (attributes[object] != attribute || self->shadow.attributes[object] == attribute)
            continue;
        row.first = row.count ? row.first : object;
        row.count = object - row.first + 1;
    }
    return row.count > 0 &&
           send_command(dialog, CMD_ATTRIBUTE, BYTES(row.first, attribute, row.count));
}

/* Only the RAM reaches segments that no line or symbol has. */
static bool plan_wipe(const struct ks480 *self, struct dialog *dialog) {
    uint8_t payload[1 + WIPE_BLOCK] = {self->ram_wiped};
    return self->ram_wiped < RAM_SIZE &&
           send_command(dialog, CMD_RAM_BLOCK, payload, sizeof payload);
}

static bool plan_frame(const struct ks480 *self, struct dialog *dialog) {
    struct mark wanted[KS480_MAX_OBJECTS] = {0};
    uint8_t attributes[KS480_MAX_OBJECTS] = {ATTRIBUTE_STATIC};
    ks480_mark_frame(self, &dialog->job, wanted);
    if (dialog->job.frame->blink)
        choose_attributes(self, wanted, attributes);
    return plan_scroll_stop(&self->shadow, dialog) ||
           plan_attribute(self, dialog, attributes, ATTRIBUTE_STATIC) || plan_wipe(self, dialog) ||
           ks480_plan_objects(self, dialog, wanted) || plan_scroll_start(self, dialog) ||
           plan_attribute(self, dialog, attributes, ATTRIBUTE_BLINK) ||
           ks480_plan_clock(self, dialog, true);
}

static bool plan_setting(struct dialog *dialog, enum ks480_command command, int sent, int wanted) {
    return sent != wanted && send_command(dialog, command, BYTES(wanted));
}

static bool plan_settings(const struct shadow *shadow, struct dialog *dialog) {
    const struct settings *settings = dialog->job.settings;
    int contrast = WEAKEST_CONTRAST - percent_to_level(settings->contrast, WEAKEST_CONTRAST);
    int leds = (int)(settings->switches[SWITCH_LEDS].on << 1) | (settings->brightness > 0);
    return (settings->contrast_given &&
            plan_setting(dialog, CMD_CONTRAST, shadow->contrast, contrast)) ||
           plan_setting(dialog, CMD_LCD_POWER, shadow->lcd_on, settings->power) ||
           plan_setting(dialog, CMD_LEDS, shadow->leds, leds);
}

/* The tables are sent again too: nothing shows whether they arrived intact. */
static void begin_repaint(struct ks480 *self, const struct job *job) {
    struct shadow before = self->shadow;
    bool watched = ks480_notices_resets(self);
    ks480_forget_shadow(self);
    if (watched && !self->overdrawn && before.scroll == SCROLL_RUNNING) {
        self->shadow.scroll = before.scroll;
        self->shadow.marquee = before.marquee;
    }
    if (job->frame || !watched)
        self->load = LOAD_CLOCK;
}

bool ks480_plan_draw(struct ks480 *self, struct dialog *dialog) {
    const struct job *job = &dialog->job;
    bool repaints = job->repaint && !self->just_loaded;
    /* A repaint sets the clock, which would hide a reset that has only just happened. */
    if (repaints && dialog->step == 0)
        return ks480_plan_status(self, dialog);
    if (repaints && dialog->step == 1)
        begin_repaint(self, job);

    if (!job->settings->buzzing && self->shadow.buzzer_stops_due > 0)
        return send_command(dialog, CMD_BUZZ, BYTES(0, 0, 0));
    if (ks480_plan_load(self, dialog) || (job->frame && plan_frame(self, dialog)) ||
        plan_settings(&self->shadow, dialog))
        return true;
    self->just_loaded = false;
    self->overdrawn = self->overdrawn && !job->frame;
    return false;
}
