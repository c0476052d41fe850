#include "protocols/its/line_map.h"

#include "protocols/common/line_spec.h"
#include "protocols/core/frame.h"

enum { BYTE_BITS = 8 };

bool its_span_has(struct its_span span, unsigned address) {
    return address >= span.start && address < span.start + span.length;
}

unsigned its_buffer_length(enum line_kind kind, unsigned groups) {
    return 2 * ITS_BLOCK * groups + (kind == LINE_17SEG ? ITS_BLOCK : 0);
}

unsigned its_line_groups(const struct its_line *line) {
    return (line->count + ITS_BLOCK - 1) / ITS_BLOCK;
}

unsigned its_line_cell(const struct its_line *line, unsigned position) {
    return line->reversed ? line->count - 1 - position : position;
}

uint8_t its_line_pattern(const struct its_line *line, uint32_t pattern) {
    bool mirrored = line->kind == LINE_BAR && line->reversed;
    uint8_t byte = 0;
    for (unsigned bit = 0; bit < line->bits; bit++)
        byte |= (pattern >> bit & 1) << (mirrored ? line->bits - 1 - bit : bit);
    return byte;
}

const struct its_line *its_line_map_find(const struct its_line_map *map, unsigned bank,
                                         struct its_span span, const struct its_line *except) {
    for (const struct its_line *line = map->lines; line < map->lines + map->count; line++)
        if (line != except && line->bank == bank && span.length > 0 &&
            (its_span_has(span, line->span.start) || its_span_has(line->span, span.start)))
            return line;
    return NULL;
}

const struct its_line *its_line_map_font_line(const struct its_line_map *map, unsigned bank) {
    for (const struct its_line *line = map->lines; line < map->lines + map->count; line++)
        if (line->bank == bank && line_kind_has_font(line->kind))
            return line;
    return NULL;
}

unsigned its_line_map_number(const struct its_line_map *map, const struct its_line *line) {
    return (unsigned)(line - map->lines) + 1;
}

/* Behind the bank's last line; a character buffer starts with a block. */
static unsigned next_start(const struct its_line_map *map, const struct its_line *line) {
    unsigned start = 0;
    for (unsigned i = 0; i < map->count; i++)
        if (map->lines[i].bank == line->bank)
            start = map->lines[i].span.start + map->lines[i].span.length;
    return line_kind_has_font(line->kind) ? (start + ITS_BLOCK - 1) / ITS_BLOCK * ITS_BLOCK : start;
}

static struct its_line line_from_spec(const struct its_line_map *map,
                                      const struct line_spec *spec) {
    struct its_line line = {
        .kind = spec->kind,
        .count = spec->count,
        .bits = spec->steps ? spec->steps : BYTE_BITS,
        .bank = spec->bank ? spec->bank - 1 : map->count,
        .span.length = spec->count,
        .reversed = spec->reversed,
    };
    if (line_kind_has_font(line.kind)) {
        line.bits = 0;
        line.span.length = its_buffer_length(line.kind, its_line_groups(&line));
    }
    line.span.start = spec->start >= 0 ? (unsigned)spec->start : next_start(map, &line);
    return line;
}

static bool font_line_check(const struct its_line_map *map, const struct its_line *line,
                            struct problem *problem) {
    const struct its_line *other = its_line_map_font_line(map, line->bank);
    if (other)
        return problem_invalid(problem, "bank %u has one character buffer, and line%u uses it",
                               line->bank + 1, its_line_map_number(map, other));
    if (line->span.start % ITS_BLOCK != 0)
        return problem_invalid(problem, "a character buffer starts at a multiple of %d, not at %u",
                               ITS_BLOCK, line->span.start);
    return true;
}

static bool line_check(const struct its_line_map *map, const struct its_line *line,
                       struct problem *problem) {
    unsigned last = line->span.start + line->span.length - 1;
    if (line->bank >= ITS_BANKS)
        return problem_invalid(problem, "say which bank it is on: \"bank 1\" or \"bank 2\"");
    if (line->bits > BYTE_BITS)
        return problem_invalid(problem, "a byte drives at most %d steps", BYTE_BITS);
    if (last >= ITS_BANK_SIZE)
        return problem_invalid(problem, "it takes addresses %u to %u, and a bank ends at %d",
                               line->span.start, last, ITS_BANK_SIZE - 1);
    if (line_kind_has_font(line->kind) && !font_line_check(map, line, problem))
        return false;
    const struct its_line *other = its_line_map_find(map, line->bank, line->span, NULL);
    if (other)
        return problem_invalid(problem, "its addresses %u to %u overlap line%u's, %u to %u",
                               line->span.start, last, its_line_map_number(map, other),
                               other->span.start, other->span.start + other->span.length - 1);
    return true;
}

static bool line_add(void *context, const struct line_spec *spec, struct problem *problem) {
    struct its_line_map *map = context;
    if (spec->steps && (spec->kind == LINE_7SEG || line_kind_has_font(spec->kind)))
        return problem_invalid(problem, "only bar, matrix and raw lines have steps");
    struct its_line line = line_from_spec(map, spec);
    if (!line_check(map, &line, problem))
        return false;
    map->lines[map->count++] = line;
    return true;
}

bool its_line_map_parse(struct its_line_map *map, const struct value *lines,
                        struct problem *problem) {
    static const struct line_spec default_line = {.kind = LINE_7SEG, .count = 8};
    map->count = 0;
    return line_specs_read(lines, line_add, map, problem) &&
           (map->count > 0 || line_add(map, &default_line, problem));
}
