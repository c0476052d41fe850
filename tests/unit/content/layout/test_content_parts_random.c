/* Whatever the parts, the size and the width, the glass shows no number that was not sent. */
#include <math.h>
#include <stdio.h>

#include "daemon/content/layout/room.h"
#include "tests/unit/content/layout/dots.h"

enum { ROUNDS = 6000, PIXEL_ROUNDS = 1500, FRAMES = 12, RESTS = 2 };

static struct sent {
    struct part parts[MAX_PARTS];
    char texts[MAX_PARTS][32];
    double numbers[MAX_PARTS];
    size_t number_count;
    size_t values;     /* of the numbers, those that can never scroll */
    size_t longest;    /* of the others, in letters */
    bool has_sentence; /* with a number in it, which shows in part while it moves */
} sent;

static void stage_open_any(uint64_t *seed) {
    unsigned width = 1 + random_below(seed, 24);
    const struct line lines[] = {
        LCD(width),       LCD(width), DIGITS(width), STARS(width), STARS_WITHOUT_POINTS(width),
        MATRIX(3 * width)};
    struct line line = lines[random_below(seed, COUNT_OF(lines))];
    stage_open(line, line, line, line);
    stage.device.capabilities.custom_glyphs =
        line.kind == LINE_CHARACTER ? random_below(seed, 12) : 0;
}

static double random_number(uint64_t *seed) {
    double number = random_below(seed, 100000) / pow(10, random_below(seed, 4));
    return sent.numbers[sent.number_count++] = random_below(seed, 4) ? number : -number;
}

static struct part random_numeral(uint64_t *seed, const char *before, const char *after,
                                  char text[32]) {
    size_t length = snprintf(text, 32, "%s%.10g%s", before, random_number(seed), after);
    sent.longest = MAX(sent.longest, length - strlen(before) - strlen(after));
    return (struct part)WORDS(text);
}

/* No letter here looks like a digit on any line, and no word joins a number as a sign would. */
static struct part random_part(uint64_t *seed, char text[32]) {
    static char *const words[] = {"t",    "in ", " left", "", " ", "the long hall",
                                  "🦆", "é ü", "🔔"};
    static char *const fills[] = {" ", "-", "_", "=", ",", "🦆", ""};
    switch (random_below(seed, 9)) {
    case 0:
    case 1:
        sent.values++;
        return (struct part)VALUE(random_number(seed), random_below(seed, 2) ? "" : " h");
    case 2:
        return random_numeral(seed, " ", " ", text);
    case 6:
        sent.has_sentence = true;
        return random_numeral(seed, "hall ", " left", text);
    case 3:
        return (struct part)FILL(fills[random_below(seed, COUNT_OF(fills))]);
    case 5:
        return (struct part){PART_ICON, .icon = &icons[random_below(seed, icon_count)]};
    case 4:
        return (struct part)LEVEL(random_below(seed, 101));
    default:
        return (struct part)WORDS(words[random_below(seed, COUNT_OF(words))]);
    }
}

static bool was_sent(const char *text, size_t length) {
    AUTO_FREE char *numeral = must_format("%.*s", (int)length, text);
    const char *point = strchr(numeral, '.');
    double step = pow(10, point ? -(double)strlen(point + 1) : 0);
    for (size_t i = 0; i < sent.number_count; i++)
        if (fabs(sent.numbers[i] - strtod(numeral, NULL)) <= step * 0.500001)
            return true;
    return false;
}

static void describe_round(void) {
    const struct line *line = stage.device.capabilities.lines;
    const struct slide *slide = &content_screen(stage.content, 0)->slide;
    print_message("%s %u, size %u, overflow %d:", line_kind_names[line->kind], line->columns,
                  slide->lines[0].size, slide->overflow);
    if (line->raster)
        print_message(" %s at %u, %u dots:", font_name(line->raster->typeface.font),
                      line->raster->typeface.height, line->raster->width);
    for (size_t i = 0; i < slide->lines[0].part_count; i++)
        print_message(" (%d \"%s\" %g)", sent.parts[i].kind,
                      sent.parts[i].text ? sent.parts[i].text : "", sent.parts[i].number);
}

/* Returns how many there are. All signs that touch a digit count as part of its number. */
static size_t assert_numbers_were_sent(const char *glass) {
    size_t count = 0;
    for (const char *at = glass; *at;) {
        size_t length = strspn(at, "0123456789-._,");
        bool has_digit = strcspn(at, "0123456789") < length;
        if (has_digit && (strspn(at, "0123456789-.") < length || memchr(at + 1, '-', length - 1) ||
                          !was_sent(at, length))) {
            describe_round();
            fail_msg("\"%s\" has %.*s", glass, (int)length, at);
        }
        count += has_digit;
        at += MAX(length, 1);
    }
    return count;
}

static bool glyph_is_at(const struct glyph *glyph, const uint64_t *columns, unsigned y,
                        unsigned bands) {
    for (unsigned x = 0; x < glyph->width; x++) {
        uint64_t column = glyph->columns[x];
        column |= bands > 1 ? (uint64_t)glyph->columns[glyph->width + x] << BAND_DOTS : 0;
        if (columns[x] != column << y || columns[x] >> y != column)
            return false;
    }
    return true;
}

/* Whether the first line's letters stand in the dots in their order, and if `alone` nothing else.
 */
static bool dots_spell_line(const uint64_t *columns, struct lettering *lettering, unsigned y,
                            bool alone) {
    static const uint64_t dark[MAX_CELLS];
    uint64_t left_over[MAX_CELLS];
    unsigned x = 0, width = stage.device.capabilities.pixels.width;
    memcpy(left_over, columns, sizeof left_over);
    for (const struct cell *cell = stage.frame.cells;
         cell < stage.frame.cells + stage.raster->columns; cell++) {
        if (cell->glyph == ' ' || cell->glyph == u'█')
            continue;
        const struct glyph *glyph = lettering_glyph(lettering, cell->glyph);
        while (x < width && !glyph_is_at(glyph, columns + x, y, lettering_bands(lettering)))
            x++;
        if (x >= width)
            return false;
        memset(left_over + x, 0, glyph->width * sizeof *left_over);
        x += glyph->width;
    }
    return !alone || memcmp(left_over, dark, sizeof dark) == 0;
}

/* What was checked is what it reads as, so the dots must say the same. */
static void assert_dots_agree(const struct item *item) {
    uint64_t columns[MAX_CELLS] = {0};
    bool alone = stage.rendering.next == raster_next_move(stage.raster, stage.now.monotonic);
    for (size_t i = 0; i < item->part_count; i++)
        alone &= item->parts[i].kind != PART_BAR;
    for (int y = 0; y < (int)stage.device.capabilities.pixels.height; y++)
        for (int x = 0; x < (int)stage.device.capabilities.pixels.width; x++)
            columns[x] |= (uint64_t)bitmap_get(stage.frame.dots, x, y) << y;
    for (unsigned size = 1; size <= stage.raster->largest_size; size++)
        for (unsigned y = 0; y < 64; y++)
            if (dots_spell_line(columns, raster_lettering(stage.raster, size), y, alone))
                return;
    describe_round();
    fail_msg("the dots do not read as \"%s\"", stage_glass());
}

/* A string of more digits than a whole line of prose holds is cut like a word. */
static bool line_may_take_for_code(const struct line *line) {
    if (line->raster)
        return sent.longest && (sent.longest + 1) * line_pitch(line, 1) > line_width(line);
    return line->kind == LINE_CHARACTER && sent.longest > line->columns;
}

static bool stage_is_still(void) {
    return stage.rendering.next == NEVER;
}

static bool stage_is_at_rest(void) {
    return stage.rendering.next - stage.now.monotonic > STEP;
}

/* Returns how many numbers it has seen. */
static size_t play_round(uint64_t *seed, unsigned round) {
    const struct line *line = stage.device.capabilities.lines;
    sent = (struct sent){0};
    struct item item = {ITEM_LIST, 2 + random_below(seed, round % 8 ? 4 : MAX_PARTS - 1),
                        sent.parts, .size = random_below(seed, 2) * random_below(seed, 6)};
    for (size_t i = 0; i < item.part_count; i++)
        sent.parts[i] = random_part(seed, sent.texts[i]);
    enum overflow overflow = random_below(seed, 4);
    show(.lines[0] = item, .align = random_below(seed, 4), .overflow = overflow);
    if (line->raster)
        assert_dots_agree(&item);
    if (line_may_take_for_code(line))
        return 0;
    bool scrolls = overflow == OVERFLOW_SCROLL || (overflow == OVERFLOW_AUTO && sent.has_sentence);
    bool is_peephole = line->kind == LINE_MATRIX && line->columns < 17;
    bool numbers_may_move = is_peephole || (scrolls && sent.values < sent.number_count);
    size_t numbers_seen = 0;
    for (unsigned frame = 0; frame < (numbers_may_move ? RESTS : FRAMES); frame++) {
        const char *glass = stage_glass(), *below = glass + strcspn(glass, "|");
        size_t count = assert_numbers_were_sent(glass);
        assert_true(count >= sent.values || stage.warnings.count ||
                    (is_peephole && !stage_is_still()));
        assert_int_equal(strlen(below), stage.device.capabilities.line_count - 1);
        numbers_seen += count;
        if (stage_is_still())
            break;
        do
            stage_step();
        while (numbers_may_move && !stage_is_at_rest());
    }
    return numbers_seen;
}

static void no_line_of_parts_shows_a_wrong_number(void **state) {
    (void)state;
    uint64_t seed = 14;
    size_t numbers_seen = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        stage_open_any(&seed);
        numbers_seen += play_round(&seed, round);
    }
    assert_true(numbers_seen > ROUNDS);
}

static void nor_does_a_line_of_pixels_in_any_font(void **state) {
    (void)state;
    uint64_t seed = 15;
    size_t numbers_seen = 0;
    for (unsigned round = 0; round < PIXEL_ROUNDS; round++) {
        if (round % 5 == 0)
            stage_open_any_pixels(&seed, 64);
        show(.text = "");
        numbers_seen += play_round(&seed, round);
    }
    assert_true(numbers_seen > PIXEL_ROUNDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_line_of_parts_shows_a_wrong_number),
        cmocka_unit_test(nor_does_a_line_of_pixels_in_any_font),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
