#include "daemon/content/layout/sizing.h"

#include <string.h>

#include "daemon/content/layout/colon.h"
#include "daemon/content/layout/parts.h"

/* An item on its line, or the slide's text around the items. */
struct sizing {
    struct flow *flow;
    struct typesetter *setter;
    const struct slide *slide;
    const struct item *item; /* NULL for the text */
    unsigned line, taken;
};

/* Large text starts on every so many lines, but never where an item would cut into it. */
static void sizing_choose_lines(const struct sizing *sizing, unsigned size) {
    const struct capabilities *capabilities = &sizing->setter->device->capabilities;
    struct flow *flow = sizing->flow;
    for (unsigned line = 0; line < capabilities->line_count; line += size) {
        unsigned items = sizing->taken >> line & ((1U << size) - 1);
        if (size == 1 ? line_takes_text(&capabilities->lines[line])
                      : line_largest_size(capabilities, line) >= size && (items & 1 || !items))
            flow->lines[flow->line_count++] = line;
    }
}

static void sizing_lay_out(const struct sizing *sizing, unsigned size) {
    struct flow *flow = sizing->flow;
    flow->size = size;
    if (sizing->item) {
        struct room room = room_of_line(sizing->setter, sizing->line, size);
        flow->lines[flow->line_count++] = sizing->line;
        flow_set_parts(flow, &room, sizing->item);
        return;
    }
    sizing_choose_lines(sizing, size);
    if (flow->line_count)
        flow_set_text(flow, sizing->setter, sizing->slide->text, sizing->slide->text_is_list);
}

static bool sizing_is_whole(const struct sizing *sizing) {
    const struct flow *flow = sizing->flow;
    const struct losses *losses = &sizing->setter->losses;
    if (flow->strip_count > flow->line_count)
        return false;
    for (size_t i = 0; i < flow->strip_count; i++) {
        bool hidden = sizing->taken >> flow->lines[i] & 1 && !strip_is_blank(&flow->strips[i]);
        if (hidden ||
            flow->strips[i].length > line_width(typesetter_line(sizing->setter, flow->lines[i])))
            return false;
    }
    return !losses->clipped && !losses->dashed && !losses->rounded && !losses->unit_dropped;
}

/* Leaves no trace unless it succeeds. */
static bool sizing_try(const struct sizing *sizing, unsigned size, bool must_be_whole) {
    struct typesetter *setter = sizing->setter;
    struct ration before = setter->ration;
    setter->drew_large = setter->lacks_large_glyphs = false;
    sizing_lay_out(sizing, size);
    if (setter->drew_large && !setter->lacks_large_glyphs &&
        (!must_be_whole || sizing_is_whole(sizing)))
        return true;
    setter->ration = before;
    setter->losses = (struct losses){0};
    flow_keep_strips(sizing->flow, 0);
    *sizing->flow = (struct flow){0};
    return false;
}

static bool flow_is_blank(const struct flow *flow) {
    for (size_t i = 0; i < flow->strip_count; i++)
        if (!strip_is_blank(&flow->strips[i]))
            return false;
    return true;
}

static enum shortfall sizing_shortfall(const struct sizing *sizing, unsigned largest) {
    const struct capabilities *capabilities = &sizing->setter->device->capabilities;
    if (line_largest_size(capabilities, 0) == 1)
        return SHORT_OF_MEANS;
    if (sizing->flow->size == largest || (!sizing->item && sizing->taken))
        return SHORT_OF_LINES;
    return sizing->setter->lacks_large_glyphs ? SHORT_OF_GLYPHS : SHORT_OF_DIGITS;
}

static void sizing_run(const struct sizing *sizing, unsigned wanted, unsigned largest) {
    struct losses *losses = &sizing->setter->losses;
    unsigned size = MIN(wanted, largest);
    while (size > 1 && !sizing_try(sizing, size, wanted == SIZE_AUTO))
        size--;
    if (size <= 1)
        sizing_lay_out(sizing, 1);
    if (wanted == SIZE_AUTO) {
        losses->kept_small = false;
    } else if (sizing->flow->size < wanted && !flow_is_blank(sizing->flow)) {
        losses->shortfall = sizing_shortfall(sizing, largest);
        losses->size = sizing->flow->size;
    }
}

static bool text_has_line(const char *text, unsigned line) {
    for (; text && line; line--)
        if ((text = strchr(text, '\n')))
            text++;
    return text && *text && *text != '\n';
}

/* "auto" covers nothing that was sent for the lines below. */
static unsigned slide_free_lines(const struct slide *slide, unsigned line, unsigned most) {
    unsigned count = 1;
    while (count < most && slide->lines[line + count].kind == ITEM_NONE &&
           !text_has_line(slide->text, line + count))
        count++;
    return count;
}

void flow_set_item(struct flow *flow, struct typesetter *setter, const struct slide *slide,
                   unsigned line) {
    const struct item *item = &slide->lines[line];
    unsigned wanted = item->size ? item->size : slide->size;
    unsigned largest = wanted > 1 ? line_largest_size(&setter->device->capabilities, line) : 1;
    setter->align = item->align ? item->align : slide->align;
    setter->overflow = item->has_overflow ? item->overflow : slide->overflow;
    sizing_run(&(struct sizing){flow, setter, slide, item, .line = line}, wanted,
               wanted == SIZE_AUTO ? slide_free_lines(slide, line, largest) : largest);
    flow_place_colons(flow, setter);
}

void flow_set_slide_text(struct flow *flow, struct typesetter *setter, const struct slide *slide,
                         unsigned taken) {
    setter->align = slide->align;
    setter->overflow = slide->overflow;
    sizing_run(&(struct sizing){flow, setter, slide, .taken = taken}, slide->size,
               slide->size > 1 ? line_largest_size(&setter->device->capabilities, 0) : 1);
    flow_place_colons(flow, setter);
}
