#include "protocols/ks480/line_map.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "protocols/common/line_spec.h"
#include "protocols/core/fonts/seven_segment.h"

enum { MAX_OBJECT_SEGMENTS = 16, SEGMENT_TABLE_UNIT = 4 };

static const char *const demo_glass[OPTION_SYMBOLS + 1] = {
    [OPTION_LINES] = "14seg 12 at 0",     [OPTION_LINES + 1] = "7seg 6 at 12",
    [OPTION_LINES + 2] = "16seg 8 at 18", [OPTION_LINES + 3] = "bar 2 at 26 steps 10",
    [OPTION_POINTS] = "line2:28",         [OPTION_SYMBOLS] = "bell:40 battery:41:3 lock:42",
};

/* The demo glass is described already, unless the options describe another. */
static const char *description(const struct value *options, unsigned option) {
    bool demo = options[OPTION_GLASS].integer == GLASS_DEMO && !options[OPTION_LINES].given;
    return options[option].given ? options[option].text : demo ? demo_glass[option] : NULL;
}

static bool objects_claim(struct ks480_line_map *map, struct ks480_span span, unsigned segments,
                          struct problem *problem) {
    if (span.first + span.count > KS480_MAX_OBJECTS)
        return problem_invalid(problem, "it ends at object %u, but the chip's last is %d",
                               span.first + span.count - 1, KS480_MAX_OBJECTS - 1);
    for (unsigned object = span.first; object < span.first + span.count; object++) {
        if (map->segments[object])
            return problem_invalid(problem, "object %u is used twice", object);
        map->segments[object] = segments;
    }
    map->object_count = MAX(map->object_count, span.first + span.count);
    return true;
}

static unsigned cell_segments(const struct line_spec *spec) {
    switch (spec->kind) {
    case LINE_7SEG:
        return 7;
    case LINE_14SEG:
        return 14;
    default:
        return spec->steps ? spec->steps : MAX_OBJECT_SEGMENTS;
    }
}

static bool line_add(struct ks480_line_map *map, const struct line_spec *spec,
                     struct problem *problem) {
    if (spec->kind == LINE_17SEG || spec->kind == LINE_MATRIX)
        return problem_invalid(problem, "the chip has 7seg, 14seg, 16seg, bar and raw lines");
    if (spec->bank)
        return problem_invalid(problem, "the chip has no banks; `at` gives the first object");
    if (spec->steps && spec->kind != LINE_BAR && spec->kind != LINE_RAW)
        return problem_invalid(problem, "only bar and raw lines have steps");

    struct ks480_line *line = &map->lines[map->line_count++];
    *line = (struct ks480_line){
        .kind = spec->kind,
        .segments = cell_segments(spec),
        .reversed = spec->reversed,
        .cells = {spec->start >= 0 ? (unsigned)spec->start : map->object_count, spec->count},
    };
    return objects_claim(map, line->cells, line->segments, problem);
}

static bool lines_read(struct ks480_line_map *map, const struct value *options,
                       struct problem *problem) {
    for (unsigned index = 0; index < MAX_LINES; index++) {
        const char *text = description(options, OPTION_LINES + index);
        char key[MAX_LABEL];
        struct line_spec spec;
        snprintf(key, sizeof key, "line%u", index + 1);
        if (!text)
            continue;
        if (index > map->line_count)
            return problem_invalid(problem, "%s: there is no line%u", key, map->line_count + 1);
        if (!line_spec_parse(key, text, &spec, problem))
            return false;
        if (!line_add(map, &spec, problem))
            return problem_prefix(problem, "%s: ", key);
    }
    return map->line_count > 0 ||
           problem_invalid(problem, "line1: missing; say which objects form it, such as "
                                    "`line1 = 14seg 10 at 0`");
}

/* NAME:NUMBER or NAME:NUMBER:NUMBER. */
struct entry {
    char name[MAX_LABEL];
    unsigned object, count; /* the count is 0 if not given */
};

static bool digits_read(const char **text, unsigned *number) {
    if (**text != ':' || !isdigit((unsigned char)*++*text))
        return false;
    for (*number = 0; isdigit((unsigned char)**text) && *number <= UINT8_MAX; ++*text)
        *number = *number * 10 + (**text - '0');
    return true;
}

static bool entry_parse(const char *text, struct entry *entry) {
    size_t length = strspn(text, LABEL_CHARACTERS);
    *entry = (struct entry){0};
    if (length == 0 || length >= sizeof entry->name)
        return false;
    memcpy(entry->name, text, length);
    text += length;
    if (!digits_read(&text, &entry->object))
        return false;
    return !*text || (digits_read(&text, &entry->count) && entry->count > 0 && !*text);
}

static bool points_add(struct ks480_line_map *map, const struct entry *entry,
                       struct problem *problem) {
    bool is_line = strlen(entry->name) == 5 && strncasecmp(entry->name, "line", 4) == 0;
    unsigned index = entry->name[4] - '1';
    if (!is_line || index >= map->line_count)
        return problem_invalid(problem, "there is no %s", entry->name);
    struct ks480_line *line = &map->lines[index];
    unsigned count = entry->count ? entry->count : line->cells.count;
    if (line->kind == LINE_BAR || line->kind == LINE_RAW)
        return problem_invalid(problem, "%s has no digits", entry->name);
    if (line->points.count)
        return problem_invalid(problem, "%s is given twice", entry->name);
    if (count != line->cells.count && count != line->cells.count - 1)
        return problem_invalid(problem, "%s needs a point for each digit, or each but the last",
                               entry->name);
    line->points = (struct ks480_span){entry->object, count};
    return objects_claim(map, line->points, 1, problem);
}

static bool symbol_add(struct ks480_line_map *map, const struct entry *entry,
                       struct problem *problem) {
    struct switch_names *symbols = &map->symbols;
    if (symbols->count == MAX_SWITCHES)
        return problem_invalid(problem, "there can be at most %d", MAX_SWITCHES);
    if (entry->count > MAX_OBJECT_SEGMENTS)
        return problem_invalid(problem, "%s: an object has at most %d segments", entry->name,
                               MAX_OBJECT_SEGMENTS);
    for (unsigned i = 0; i < symbols->count; i++)
        if (strcasecmp(symbols->names[i], entry->name) == 0)
            return problem_invalid(problem, "%s is given twice", entry->name);
    map->symbol_objects[symbols->count] = entry->object;
    memcpy(symbols->names[symbols->count++], entry->name, sizeof entry->name);
    return objects_claim(map, (struct ks480_span){entry->object, 1}, MAX(entry->count, 1), problem);
}

typedef bool add_entry_fn(struct ks480_line_map *map, const struct entry *entry,
                          struct problem *problem);

static bool entries_read(struct ks480_line_map *map, const char *key, const char *text,
                         const char *form, add_entry_fn *add, struct problem *problem) {
    AUTO_FREE char *copy = must_copy_text(text ? text : "");
    char *rest = copy;
    for (const char *word; (word = strtok_r(rest, " \t,", &rest));) {
        struct entry entry;
        if (!entry_parse(word, &entry))
            return problem_invalid(problem,
                                   "%s: \"%.40s\" is not of the form %s; a name has up to %d "
                                   "letters, digits, _ and -",
                                   key, word, form, MAX_LABEL - 1);
        if (!add(map, &entry, problem))
            return problem_prefix(problem, "%s: ", key);
    }
    return true;
}

static bool clock_digits_read(struct ks480_line_map *map, const char *key,
                              const struct value *option, struct problem *problem) {
    struct ks480_span digits = {option->integer, KS480_CLOCK_DIGITS};
    return !option->given || objects_claim(map, digits, 7, problem) ||
           problem_prefix(problem, "%s: ", key);
}

/*
 * The table's format is not published. But the chip's 127 objects are as many as its 255 bytes hold
 * at two each, just as its 510 segments fill their table. One that is too short for that has one.
 */
static unsigned table_object_count(const struct ks480_line_map *map) {
    size_t length = map->object_table.length;
    return length / 2 >= map->object_count ? length / 2 : MIN(length, KS480_MAX_OBJECTS);
}

static bool object_count_read(struct ks480_line_map *map, const struct value *option,
                              struct problem *problem) {
    unsigned segments = 0;
    for (unsigned object = 0; object < map->object_count; object++)
        segments += map->segments[object];
    if (segments > KS480_MAX_SEGMENTS)
        return problem_invalid(problem, "the lines and symbols have %u segments; the chip has %d",
                               segments, KS480_MAX_SEGMENTS);
    if (option->given && (unsigned)option->integer < map->object_count)
        return problem_invalid(problem, "objects: must be at least %u, since object %u is used",
                               map->object_count, map->object_count - 1);
    unsigned count = option->given ? (unsigned)option->integer : table_object_count(map);
    map->object_count = MAX(map->object_count, count);
    return true;
}

static bool segment_order_read(struct ks480_line_map *map, const char *letters,
                               struct problem *problem) {
    unsigned seen = 0;
    for (size_t bit = 0; bit < sizeof map->segment_order; bit++) {
        unsigned index = tolower((unsigned char)letters[bit]) - 'a';
        map->segment_order[bit] = index < 7 ? SEGMENT_A >> index : 0;
        seen |= map->segment_order[bit];
    }
    return seen == SEGMENT_POINT - 1 ||
           problem_invalid(problem, "segment_order: must have each of the letters a to g once");
}

/* Our own format: each segment's number in two bytes, and each object's size in one. */
static void demo_tables_make(struct ks480_line_map *map) {
    struct ks480_table *segments = &map->segment_table;
    for (unsigned object = 0, number = 0; object < map->object_count; object++) {
        map->object_table.bytes[map->object_table.length++] = map->segments[object];
        for (unsigned i = 0; i < map->segments[object]; i++, number++) {
            segments->bytes[segments->length++] = number;
            segments->bytes[segments->length++] = number >> 8;
        }
    }
    segments->length += segments->length % SEGMENT_TABLE_UNIT;
}

static bool table_read(struct ks480_table *table, const char *key, const struct value *option,
                       struct problem *problem) {
    if (!option->given)
        return problem_invalid(problem,
                               "%s: missing; real hardware needs the file that the maker of its "
                               "glass supplies. For an emulator, write `glass = demo`",
                               key);
    table->length = option->length;
    memcpy(table->bytes, option->bytes, option->length);
    return true;
}

static bool tables_read(struct ks480_line_map *map, const struct value *options,
                        struct problem *problem) {
    const struct value *segments = &options[OPTION_SEGMENT_TABLE];
    const struct value *objects = &options[OPTION_OBJECT_TABLE];
    if (options[OPTION_GLASS].integer == GLASS_DEMO)
        return (!segments->given && !objects->given) ||
               problem_invalid(problem, "glass: the demo glass has its own tables; remove either "
                                        "this key or segment_table and object_table");
    if (segments->length % SEGMENT_TABLE_UNIT)
        return problem_invalid(problem,
                               "segment_table: its size must be a multiple of 4 bytes, not %zu; "
                               "the file holds the table alone, in binary",
                               segments->length);
    return table_read(&map->segment_table, "segment_table", segments, problem) &&
           table_read(&map->object_table, "object_table", objects, problem);
}

bool ks480_line_map_read(struct ks480_line_map *map, const struct value *options,
                         struct problem *problem) {
    if (!tables_read(map, options, problem) || !lines_read(map, options, problem) ||
        !entries_read(map, "points", description(options, OPTION_POINTS), "LINE:OBJECT[:COUNT]",
                      points_add, problem) ||
        !entries_read(map, "symbols", description(options, OPTION_SYMBOLS),
                      "NAME:OBJECT[:SEGMENTS]", symbol_add, problem) ||
        !clock_digits_read(map, "date_object", &options[OPTION_DATE_OBJECT], problem) ||
        !clock_digits_read(map, "time_object", &options[OPTION_TIME_OBJECT], problem) ||
        !object_count_read(map, &options[OPTION_OBJECTS], problem) ||
        !segment_order_read(map, options[OPTION_SEGMENT_ORDER].text, problem))
        return false;
    if (options[OPTION_GLASS].integer == GLASS_DEMO)
        demo_tables_make(map);
    return true;
}
