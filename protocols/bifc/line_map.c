#include "protocols/bifc/line_map.h"

#include <string.h>

#include "protocols/bifc/options.h"
#include "protocols/common/line_spec.h"

static bool line_add(void *context, const struct line_spec *spec, struct problem *problem) {
    struct bifc_line_map *map = context;
    unsigned start = spec->start >= 0 ? (unsigned)spec->start : map->next_start;
    unsigned last = start + spec->count - 1;
    if (spec->kind != LINE_7SEG || spec->bank || spec->steps)
        return problem_invalid(problem, "a BIFC has only 7seg lines, without bank or steps");
    if (last >= BIFC_DIGITS)
        return problem_invalid(problem, "it takes positions %u to %u, and the last is %d", start,
                               last, BIFC_DIGITS - 1);
    for (unsigned column = 0; column < spec->count; column++) {
        unsigned position = spec->reversed ? last - column : start + column;
        if (memchr(map->positions, (int)position, map->cell_count))
            return problem_invalid(problem, "position %u is in another line", position);
        map->positions[map->cell_count++] = (uint8_t)position;
    }
    map->columns[map->line_count++] = spec->count;
    map->next_start = last + 1;
    return true;
}

bool bifc_line_map_parse(struct bifc_line_map *map, const struct value *options,
                         struct problem *problem) {
    const struct value *columns = &options[OPTION_COLUMNS];
    *map = (struct bifc_line_map){0};
    if (!line_specs_read(&options[OPTION_LINES], line_add, map, problem))
        return false;
    if (map->line_count > 0)
        return !columns->given || problem_invalid(problem, "columns: give either columns or line1");
    struct line_spec only = {.kind = LINE_7SEG, .count = (unsigned)columns->integer};
    return line_add(map, &only, problem);
}
