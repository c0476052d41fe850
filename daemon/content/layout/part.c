#include "daemon/content/layout/part.h"

#include <unistr.h>

#include "daemon/content/layout/bar.h"
#include "daemon/content/layout/number.h"

void icon_text(const struct room *room, const struct icon *icon, char text[MAX_CODE_BYTES + 1]) {
    int length = 0;
    if (typesetter_claim_icon(room->setter, room->line, icon))
        length = u8_uctomb((uint8_t *)text, icon->signs[0], MAX_CODE_BYTES);
    else
        losses_add_missing(&room->setter->losses, icon->signs[0]);
    text[length] = '\0';
}

void flow_set_part(struct flow *flow, const struct room *room, const struct part *part) {
    char text[MAX_LIVE_TEXT];
    switch (part->unknown ? PART_VALUE : part->kind) {
    case PART_TEXT:
        flow_set_line(flow, room, part->text);
        break;
    case PART_CLOCK:
    case PART_COUNTDOWN:
        live_format(part, room->setter->now, text, &room->setter->lifetime);
        flow->live = true;
        flow_set_line(flow, room, text);
        break;
    case PART_ICON:
        icon_text(room, part->icon, text);
        flow_set_line(flow, room, text);
        break;
    case PART_VALUE:
        flow_add_strip(flow, strip_of_value(room, part));
        break;
    case PART_BAR:
        flow_add_strip(flow, strip_of_bar(room, part->number));
        break;
    case PART_FILL:
        flow_add_strip(flow, strip_of_repeats(room, part->text));
        break;
    case PART_SEGMENTS:
        flow_add_strip(flow, strip_of_patterns(room, part->patterns, part->pattern_count));
        break;
    case PART_GRAPHS: /* the device draws them */
        break;
    }
}

struct part part_for_leds(const struct part *part) {
    struct part bar = {.kind = PART_BAR, .number = part->number};
    if (part->kind == PART_SEGMENTS)
        return *part;
    if (part->kind == PART_BAR || part->kind == PART_VALUE ||
        (part->kind == PART_TEXT && parse_number(part->text, &bar.number)))
        return bar;
    return (struct part){.kind = part->kind == PART_FILL ? PART_FILL : PART_TEXT, .text = ""};
}
