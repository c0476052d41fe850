/* Whatever the parts, the size and the width, the glass shows no number that was not sent. */
#include <math.h>
#include <stdio.h>

#include "tests/unit/content/layout/parts.h"

enum { ROUNDS = 6000, FRAMES = 12 };

static struct sent {
    struct part parts[MAX_PARTS];
    char texts[MAX_PARTS][32];
    double numbers[MAX_PARTS];
    size_t number_count;
    size_t values;     /* of the numbers, those that can never scroll */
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
        snprintf(text, 32, " %.10g ", random_number(seed));
        return (struct part)WORDS(text);
    case 6:
        sent.has_sentence = true;
        snprintf(text, 32, "hall %.10g left", random_number(seed));
        return (struct part)WORDS(text);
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

static void no_line_of_parts_shows_a_wrong_number(void **state) {
    (void)state;
    uint64_t seed = 14;
    size_t numbers_seen = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        stage_open_any(&seed);
        sent = (struct sent){0};
        struct item item = {ITEM_LIST, 2 + random_below(&seed, round % 8 ? 4 : MAX_PARTS - 1),
                            sent.parts, .size = random_below(&seed, 2) * random_below(&seed, 6)};
        for (size_t i = 0; i < item.part_count; i++)
            sent.parts[i] = random_part(&seed, sent.texts[i]);
        enum overflow overflow = random_below(&seed, 4);
        show(.lines[0] = item, .align = random_below(&seed, 4), .overflow = overflow);
        bool may_be_code = stage.device.capabilities.lines[0].columns < 7;
        if (may_be_code && sent.values < sent.number_count)
            continue; /* longer than a whole line, and so cut like a word */
        bool scrolls =
            overflow == OVERFLOW_SCROLL || (overflow == OVERFLOW_AUTO && sent.has_sentence);
        bool numbers_may_move = scrolls && sent.values < sent.number_count;
        if (numbers_may_move && sent.values == 0 &&
            stage.device.capabilities.lines[0].kind == LINE_CHARACTER)
            continue; /* with the line to itself, a string scrolls as any text does */
        for (unsigned frame = 0; frame < FRAMES; frame++) {
            size_t count = assert_numbers_were_sent(stage_glass());
            assert_true(count >= sent.values || stage.warnings.count);
            assert_string_equal(strchr(stage_glass(), '|'), "|||");
            numbers_seen += count;
            if (stage.rendering.next == NEVER || numbers_may_move)
                break;
            stage_step();
        }
    }
    assert_true(numbers_seen > ROUNDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_line_of_parts_shows_a_wrong_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
