#include "daemon/content/motion.h"

#include <string.h>

void motion_reset(struct motion *motion) {
    layout_clear(&motion->layout);
    *motion = (struct motion){motion->device, motion->scroll_step, motion->dots,
                              .layout.lifetime = ENDLESS};
}

static bool motion_blinks_by_frames(const struct motion *motion) {
    return motion->layout.blink && motion->layout.used_lines &&
           !motion->device->capabilities.blinks;
}

/* The flow that a line shows, and the line's slot in it. False if there is none. */
static bool motion_find_flow(const struct motion *motion, unsigned line, size_t *index,
                             size_t *slot) {
    *index = layout_shows(&motion->layout, TEXT_FLOW, line) ? TEXT_FLOW : line;
    const struct flow *flow = &motion->layout.flows[*index];
    for (*slot = 0; *slot < flow->line_count; ++*slot)
        if (flow->lines[*slot] == line)
            return true;
    return false;
}

/* The strip that a line shows now, and whether the device could be left to scroll it. */
static const struct strip *motion_strip(const struct motion *motion, unsigned line,
                                        bool *marquee_allowed) {
    static const struct strip empty;
    size_t index, slot;
    *marquee_allowed = false;
    if (!motion_find_flow(motion, line, &index, &slot))
        return &empty;
    const struct flow *flow = &motion->layout.flows[index];
    const struct strip *strip = flow_strip(flow, motion->bookmarks[index].screenful, slot);
    *marquee_allowed = !flow->live && flow_screenful_count(flow) == 1 && !motion->layout.blink &&
                       strip_suits_marquee(motion->device, line, strip);
    return strip;
}

static bool motion_has_marquee(const struct motion *motion) {
    for (unsigned line = 0; line < MAX_LINES; line++)
        if (motion->tracks[line].marquee)
            return true;
    return false;
}

static void motion_start_track(struct motion *motion, unsigned line) {
    const struct capabilities *capabilities = &motion->device->capabilities;
    bool marquee;
    const struct strip *strip = motion_strip(motion, line, &marquee);
    marquee = marquee && !motion_has_marquee(motion);
    usec_t step = marquee ? capabilities->marquee_step : motion->scroll_step;
    /* By dots, at the same letters a second. */
    step /= line_pitch(&capabilities->lines[line], MAX(strip->size, 1));
    track_start(&motion->tracks[line], &capabilities->lines[line], strip, MAX(step, MSEC), marquee);
}

static void motion_update_bookmark(struct motion *motion, size_t index) {
    const struct flow *flow = &motion->layout.flows[index];
    struct bookmark *bookmark = &motion->bookmarks[index];
    size_t screenfuls = flow_screenful_count(flow);
    if (screenfuls == 1)
        *bookmark = (struct bookmark){0};
    else if (bookmark->wording != flow->wording || bookmark->screenful >= screenfuls)
        *bookmark = (struct bookmark){flow->wording, .since = NEVER, .passed = motion->finishing};
}

void motion_update(struct motion *motion, struct layout *layout) {
    unsigned line_count = motion->device->capabilities.line_count;
    layout_clear(&motion->layout);
    motion->layout = *layout;
    *layout = (struct layout){0};
    for (size_t index = 0; index < FLOW_COUNT; index++)
        motion_update_bookmark(motion, index);
    for (unsigned line = 0; line < MAX_LINES; line++) {
        struct track *track = &motion->tracks[line];
        bool marquee_allowed;
        const struct strip *strip = motion_strip(motion, line, &marquee_allowed);
        if (line < line_count && track_continues_with(track, strip, marquee_allowed))
            track->strip = strip;
        else
            *track = (struct track){0};
    }
    /* Only now is it known whether the marquee is free. */
    for (unsigned line = 0; line < line_count; line++)
        if (!motion->tracks[line].strip) {
            motion_start_track(motion, line);
            motion->tracks[line].passed = motion->finishing;
        }
}

static bool motion_strips_are_finished(const struct motion *motion, size_t index, usec_t now) {
    const struct flow *flow = &motion->layout.flows[index];
    for (size_t slot = 0; slot < flow->line_count; slot++)
        if (layout_shows(&motion->layout, index, flow->lines[slot]) &&
            !track_is_finished(&motion->tracks[flow->lines[slot]], now))
            return false;
    return true;
}

static bool bookmark_is_due(const struct bookmark *bookmark, usec_t now) {
    return bookmark->since != NEVER && now >= bookmark->since + SCREENFUL_TIME;
}

static bool motion_flow_is_finished(const struct motion *motion, size_t index, usec_t now) {
    const struct bookmark *bookmark = &motion->bookmarks[index];
    size_t last = flow_screenful_count(&motion->layout.flows[index]) - 1;
    bool at_end = last == 0 || (bookmark->screenful == 0 && bookmark->passed) ||
                  (bookmark->screenful == last && bookmark_is_due(bookmark, now));
    return at_end && motion_strips_are_finished(motion, index, now);
}

bool motion_is_finished(const struct motion *motion, usec_t now) {
    for (size_t index = 0; index < FLOW_COUNT; index++)
        if (!motion_flow_is_finished(motion, index, now))
            return false;
    return true;
}

static void motion_turn_screenful(struct motion *motion, size_t index, usec_t now) {
    const struct flow *flow = &motion->layout.flows[index];
    struct bookmark *bookmark = &motion->bookmarks[index];
    bookmark->screenful = (bookmark->screenful + 1) % flow_screenful_count(flow);
    bookmark->passed = bookmark->screenful == 0;
    bookmark->since = now;
    for (size_t slot = 0; slot < flow->line_count; slot++)
        if (layout_shows(&motion->layout, index, flow->lines[slot]))
            motion_start_track(motion, flow->lines[slot]);
}

static usec_t motion_advance_flow(struct motion *motion, size_t index, usec_t now) {
    const struct flow *flow = &motion->layout.flows[index];
    struct bookmark *bookmark = &motion->bookmarks[index];
    bool finishing = motion->finishing;
    usec_t next = NEVER;
    if (flow_screenful_count(flow) > 1 &&
        !(finishing && motion_flow_is_finished(motion, index, now))) {
        if (bookmark->since == NEVER)
            bookmark->since = now;
        if (bookmark_is_due(bookmark, now) && motion_strips_are_finished(motion, index, now))
            motion_turn_screenful(motion, index, now);
        if (bookmark_is_due(bookmark, now))
            finishing = true;
        else
            next = bookmark->since + SCREENFUL_TIME;
    }
    for (size_t slot = 0; slot < flow->line_count; slot++)
        if (layout_shows(&motion->layout, index, flow->lines[slot])) {
            usec_t due = track_advance(&motion->tracks[flow->lines[slot]], now, finishing);
            next = MIN(next, due);
        }
    return next;
}

static usec_t motion_advance_blink(struct motion *motion, usec_t now) {
    if (!motion_blinks_by_frames(motion)) {
        motion->blinks_at = 0;
        motion->dark = false;
        return NEVER;
    }
    if (now >= motion->blinks_at) {
        motion->dark = motion->blinks_at && !motion->dark;
        motion->blinks_at = now + BLINK_TIME;
    }
    return motion->blinks_at;
}

/* Returns when the picture next moves against burn-in. */
static usec_t motion_draw_pixels(struct motion *motion, usec_t now, struct frame *frame) {
    const struct capabilities *capabilities = &motion->device->capabilities;
    const struct raster *raster = capabilities->lines[0].raster;
    if (!motion->layout.used_lines)
        return NEVER;
    struct offset offset = raster_offset(raster, now);
    offset.y += layout_spare_lines(&motion->layout, raster->line_count) * raster->line_pitch / 2;
    bitmap_init(motion->dots, capabilities->pixels.width, capabilities->pixels.height);
    for (unsigned line = 0; line < capabilities->line_count; line++)
        track_draw_pixels(&motion->tracks[line], raster_corner(raster, line, offset), frame,
                          motion->dots);
    frame->dots = motion->dots;
    return raster_next_move(raster, now);
}

usec_t motion_draw(struct motion *motion, usec_t now, bool finishing, struct frame *frame) {
    motion->finishing = finishing;
    usec_t next = motion_advance_blink(motion, now);
    for (size_t index = 0; index < FLOW_COUNT; index++) {
        usec_t due = motion_advance_flow(motion, index, now);
        next = MIN(next, due);
    }
    if (motion->dark)
        return next;
    if (motion->dots) {
        usec_t move = motion_draw_pixels(motion, now, frame);
        return MIN(next, move);
    }
    for (unsigned line = 0; line < motion->device->capabilities.line_count; line++)
        track_draw(&motion->tracks[line], line, now, frame);
    memcpy(frame->graphs, motion->layout.graphs, sizeof frame->graphs);
    frame->blink = motion->layout.blink && motion->device->capabilities.blinks;
    return next;
}
