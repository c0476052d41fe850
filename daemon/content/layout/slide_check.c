#include "daemon/content/layout/slide_check.h"

#include <inttypes.h>

#include "daemon/content/layout/layout.h"
#include "protocols/core/fonts/seven_segment.h"

static bool line_refuse(const struct capabilities *capabilities, const struct line *line,
                        const char *what, struct problem *problem) {
    problem_set(problem, PROBLEM_UNSUPPORTED, "a %s line cannot show %s; it takes ",
                line_kind_names[line->kind], what);
    if (line_takes_text(line))
        problem_append(problem, "text, value, clock, countdown, ");
    else if (line->kind == LINE_BAR)
        problem_append(problem, "a number from 0 to 100, ");
    problem_append(problem, "bar%s%s", line->bits ? ", segments" : "",
                   capabilities->graph_params ? ", graphs" : "");
    return false;
}

static uint32_t line_highest_pattern(const struct line *line) {
    if (line->kind == LINE_7SEG)
        return line->points ? UINT8_MAX : SEGMENT_POINT - 1;
    return (uint32_t)((UINT64_C(1) << line->bits) - 1);
}

static bool segments_check(const struct line *line, const struct part *part,
                           struct problem *problem) {
    if (part->pattern_count > line->columns)
        return problem_invalid(problem, "segments: %zu patterns, but the line has %u cells",
                               part->pattern_count, line->columns);
    uint32_t highest = line_highest_pattern(line);
    for (size_t i = 0; i < part->pattern_count; i++)
        if (part->patterns[i] > highest)
            return problem_invalid(problem, "segments: %" PRIu32 " is not from 0 to %" PRIu32,
                                   part->patterns[i], highest);
    return true;
}

static bool text_suits_leds(const char *text, bool bar) {
    double percent;
    return !*text || (bar && parse_number(text, &percent));
}

static bool part_check(const struct capabilities *capabilities, const struct line *line,
                       const struct part *part, bool alone, struct problem *problem) {
    bool text = line_takes_text(line), bar = alone && line->kind == LINE_BAR;
    switch (part->kind) {
    case PART_TEXT:
        return text || text_suits_leds(part->text, bar) ||
               line_refuse(capabilities, line, "text", problem);
    case PART_VALUE:
        return text || bar || line_refuse(capabilities, line, "a value", problem);
    case PART_CLOCK:
        if (!clock_format_fits(part->text))
            return problem_invalid(problem, "clock: the format gives more than %d bytes of text",
                                   MAX_LIVE_TEXT - 1);
        return text || line_refuse(capabilities, line, "a clock", problem);
    case PART_COUNTDOWN:
        return text || line_refuse(capabilities, line, "a countdown", problem);
    case PART_SEGMENTS:
        return line->bits ? segments_check(line, part, problem)
                          : line_refuse(capabilities, line, "segments", problem);
    case PART_GRAPHS:
        return capabilities->graph_params || line_refuse(capabilities, line, "graphs", problem);
    case PART_BAR:
    case PART_FILL:
    case PART_ICON:
        break;
    }
    return true;
}

/* Only a number that is alone on a bar line is a percentage: beside a bar it would be a label. */
static bool item_check(const struct capabilities *capabilities, const struct line *line,
                       const struct item *item, struct problem *problem) {
    for (unsigned i = 0; i < item->part_count; i++)
        if (!part_check(capabilities, line, &item->parts[i], item->part_count == 1, problem))
            return item->kind == ITEM_LIST && problem_prefix(problem, "part %u: ", i + 1);
    return true;
}

static bool text_check(const struct capabilities *capabilities, const char *text,
                       struct problem *problem) {
    for (unsigned line = 0; line < capabilities->line_count; line++)
        if (line_takes_text(&capabilities->lines[line]))
            return true;
    bool bar = capabilities_bar_for_text(capabilities) >= 0;
    return text_suits_leds(text, bar) ||
           problem_set(problem, PROBLEM_UNSUPPORTED,
                       "text: no line of this display can show text; send %sa line with bar or "
                       "segments",
                       bar ? "a number from 0 to 100, or " : "");
}

bool slide_check_lines(const struct capabilities *capabilities, const struct slide *slide,
                       struct problem *problem) {
    for (unsigned line = 0; line < MAX_LINES; line++) {
        if (slide->lines[line].kind == ITEM_NONE)
            continue;
        if (line >= capabilities->line_count)
            return problem_set(problem, PROBLEM_UNSUPPORTED,
                               "line%u: the last line of this display is line%u", line + 1,
                               capabilities->line_count);
        if (!item_check(capabilities, &capabilities->lines[line], &slide->lines[line], problem))
            return problem_prefix(problem, "line%u: ", line + 1);
    }
    return !slide->text || text_check(capabilities, slide->text, problem);
}

static bool item_has_graphs(const struct item *item) {
    return item->kind == ITEM_SINGLE && item->parts->kind == PART_GRAPHS;
}

bool slide_check_graphs(const struct device *device, const struct slide *slide,
                        struct problem *problem) {
    unsigned first = 0;
    while (first < MAX_LINES && !item_has_graphs(&slide->lines[first]))
        first++;
    for (unsigned line = first + 1; line < device->capabilities.line_count; line++)
        if (!item_has_graphs(&slide->lines[line]))
            return problem_set(problem, PROBLEM_UNSUPPORTED,
                               "line%u: the graphs on line%u cannot have text below them, or a "
                               "blank line; give line%u graphs too, or move them down to it",
                               line + 1, first + 1, line + 1);
    return true;
}
