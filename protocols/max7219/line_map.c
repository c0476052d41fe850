#include "protocols/max7219/line_map.h"

#include "protocols/common/line_spec.h"

enum { LAST = CHIP_DIGITS - 1 };

struct reading {
    struct max7219_line_map *map;
    bool reverse_chain;
    unsigned next_start;
    bool taken[MAX_CELLS];
    bool has_matrix;
};

static bool line_check(const struct line_spec *spec, unsigned start, struct problem *problem) {
    bool matrix = spec->kind == LINE_MATRIX;
    if ((!matrix && spec->kind != LINE_7SEG) || spec->bank || spec->steps)
        return problem_invalid(problem, "a MAX7219 has only matrix and 7seg lines, without bank "
                                        "or steps");
    if (matrix && (spec->count % CHIP_DIGITS || start % CHIP_DIGITS))
        return problem_invalid(problem, "a matrix counts columns of dots, 8 for each module: "
                                        "four modules are matrix 32");
    return start + spec->count <= MAX_CELLS ||
           problem_invalid(problem, "a chain has at most %d chips", MAX_CHIPS);
}

static bool line_add(void *context, const struct line_spec *spec, struct problem *problem) {
    struct reading *reading = context;
    struct max7219_line_map *map = reading->map;
    bool matrix = spec->kind == LINE_MATRIX;
    unsigned start = reading->next_start + (matrix ? -reading->next_start % CHIP_DIGITS : 0);
    start = spec->start >= 0 ? (unsigned)spec->start : start;
    if (!line_check(spec, start, problem))
        return false;

    unsigned last = start + spec->count - 1, end_chips = start / CHIP_DIGITS + last / CHIP_DIGITS;
    bool backwards = reading->reverse_chain != (matrix && map->turns >= 2);
    map->lines[map->line_count++] = (struct line){spec->kind, spec->count, .bits = 8,
                                                  .points = !matrix, .first = map->cell_count};
    for (unsigned column = 0; column < spec->count; column++) {
        unsigned place = spec->reversed ? start + column : last - column;
        if (backwards)
            place = (end_chips - place / CHIP_DIGITS) * CHIP_DIGITS + place % CHIP_DIGITS;
        if (reading->taken[place])
            return problem_invalid(problem, "position %u is in another line", place);
        reading->taken[place] = true;
        map->places[map->cell_count++] = place;
    }
    map->chip_count = MAX(map->chip_count, last / CHIP_DIGITS + 1);
    reading->next_start = last + 1;
    reading->has_matrix |= matrix;
    return true;
}

bool max7219_line_map_parse(struct max7219_line_map *map, const struct value *options,
                            struct problem *problem) {
    struct reading reading = {map, .reverse_chain = options[OPTION_REVERSE_CHAIN].integer};
    *map = (struct max7219_line_map){.module = options[OPTION_MODULE].integer,
                                     .turns = options[OPTION_ROTATION].integer};
    if (!line_specs_read(&options[OPTION_LINES], line_add, &reading, problem))
        return false;
    if (map->line_count == 0)
        return problem_invalid(problem, "line1: missing; write matrix 32 for four 8x8 modules, or "
                                        "7seg 8 for a board of digits");
    return reading.has_matrix || map->turns == 0 ||
           problem_invalid(problem, "rotation: only a matrix can be turned; for digits in the "
                                    "wrong order, see reverse_chain and reversed");
}

/* Seen with the input on the right, from the top left. */
static struct max7219_led module_led(enum max7219_module module, unsigned chip, unsigned x,
                                     unsigned y) {
    switch (module) {
    case MODULE_FC16:
        return (struct max7219_led){chip, y, 0x80 >> x};
    case MODULE_PAROLA:
        return (struct max7219_led){chip, y, 1 << x};
    case MODULE_ICSTATION:
        return (struct max7219_led){chip, LAST - y, 1 << x};
    default:
        return (struct max7219_led){chip, LAST - x, 0x80 >> y};
    }
}

struct max7219_led max7219_led_of(const struct max7219_line_map *map, const struct line *line,
                                  unsigned column, unsigned bit) {
    unsigned place = map->places[line->first + column], chip = place / CHIP_DIGITS;
    if (line->kind == LINE_7SEG)
        return (struct max7219_led){chip, place % CHIP_DIGITS, 1 << bit};
    unsigned x = LAST - place % CHIP_DIGITS, y = bit;
    const unsigned around[] = {y, x, LAST - y, LAST - x};
    return module_led(map->module, chip, around[(map->turns + 1) % 4], around[map->turns]);
}
