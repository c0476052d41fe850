/*
 * Text from its bytes to the cells of a real adapter's lines. After the bytes of a variant come
 * two for the slide's layout, and then lines: its text, and an item for each line of the display.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "daemon/base/clock.h"
#include "daemon/base/encoding.h"
#include "daemon/base/user_locale.h"
#include "daemon/config/screen_options.h"
#include "daemon/content/content.h"
#include "daemon/content/layout/reading.h"
#include "daemon/content/text/numerals.h"

#include "tests/fuzz/variant.h"

enum { RENDERS = 12, MAX_AFFIX = 64, MAX_FORMAT = 128, MAX_DECIMALS = 9 };

static void check_decoding(struct input input) {
    AUTO_FREE char *text = text_decode(input.bytes, input.length);
    require_utf8(text, strlen(text));
    require(!strchr(text, '\r'), "a carriage return is left in %s", text);
    require(!strchr(text, '\a'), "a bell is left in %s", text);
    double number;
    char doubtful_mark;
    require(!numeral_parse(text, &number, &doubtful_mark) || isfinite(number), "%s is no number",
            text);
}

/* Whatever UTF-8 says, colours around it and the NUL of a C string add nothing to it. */
static void check_dressing(struct input input) {
    AUTO_FREE char *text = text_decode(input.bytes, input.length);
    if (has_control_character(text) || text_after(text, "\uFEFF"))
        return;
    AUTO_FREE char *dressed = must_format("\033[1;32m%s\033[0m", text);
    AUTO_FREE char *again = text_decode(dressed, strlen(dressed) + 1);
    require(strcmp(text, again) == 0, "%s became %s", text, again);
}

/* NULL for an empty line. */
static char *read_text(struct input *input) {
    char *text = input_text(input, MAX_TEXT);
    if (*text)
        return text;
    free(text);
    return NULL;
}

static double read_number(struct input *input, double min, double max) {
    AUTO_FREE char *text = input_text(input, MAX_TEXT);
    return fmin(fmax(strtod(text, NULL), min), max);
}

/* Within the limits that the API checks. */
static struct part read_part(struct input *input, enum part_kind kind) {
    static const size_t lengths[PART_SEGMENTS] = {
        [PART_TEXT] = MAX_TEXT, [PART_CLOCK] = MAX_FORMAT, [PART_FILL] = MAX_AFFIX};
    struct part part = {.kind = kind};
    if (lengths[kind])
        part.text = input_text(input, lengths[kind]);
    if (kind == PART_BAR || kind == PART_COUNTDOWN)
        part.number = read_number(input, 0, kind == PART_BAR ? 100 : MAX_SECONDS);
    if (kind == PART_ICON)
        part.icon = &icons[input_below(input, icon_count)];
    if (kind == PART_VALUE) {
        part.decimals = (int)input_below(input, MAX_DECIMALS + 2) - 1;
        part.number = read_number(input, -1e18, 1e18);
        part.prefix = input_text(input, MAX_AFFIX);
        part.suffix = input_text(input, MAX_AFFIX);
    }
    return part;
}

/* A first byte for no item, for each kind of part, or for a list: its size, and up to 16 more. */
static struct item read_item(struct input *input) {
    unsigned first = input_below(input, PART_SEGMENTS + 2);
    if (first == 0)
        return (struct item){0};
    struct item item = {ITEM_SINGLE, 1, .parts = must_allocate(MAX_PARTS * sizeof(struct part))};
    if (first <= PART_SEGMENTS) {
        item.parts[0] = read_part(input, first - 1);
        return item;
    }
    item.kind = ITEM_LIST;
    item.size = input_below(input, SIZE_AUTO + 1);
    item.part_count = input_below(input, MAX_PARTS + 1);
    for (size_t i = 0; i < item.part_count; i++)
        item.parts[i] = read_part(input, input_below(input, PART_SEGMENTS));
    return item;
}

static void read_slide(struct input *input, const struct capabilities *capabilities,
                       struct slide *slide) {
    unsigned look = input_below(input, (ALIGN_RIGHT + 1) * (SIZE_AUTO + 1));
    slide->align = look % (ALIGN_RIGHT + 1);
    slide->size = look / (ALIGN_RIGHT + 1);
    slide->overflow = input_below(input, OVERFLOW_CLIP + 1);
    slide->text = read_text(input);
    for (unsigned line = 0; line < capabilities->line_count; line++)
        slide->lines[line] = read_item(input);
}

/* Returns whether it takes one of the custom glyphs. */
static bool check_cell(const struct device *device, unsigned index, struct cell cell) {
    const struct line *line = &device->capabilities.lines[index];
    require(!cell.point || line->points, "a point on line %u, which has none", index + 1);
    require(line->bits >= 32 || cell.pattern >> line->bits == 0, "line %u has no pattern %x",
            index + 1, cell.pattern);
    if (!cell.glyph || cell.glyph == ' ' || line->kind == LINE_PIXELS)
        return false;
    enum glyph_support support = device_glyph(device, index, cell.glyph);
    require(support != GLYPH_NONE, "line %u has no U+%04X", index + 1, cell.glyph);
    return support == GLYPH_CUSTOM;
}

static void check_frame(const struct device *device, const struct frame *frame) {
    const struct capabilities *capabilities = &device->capabilities;
    wchar_t customs[MAX_CELLS + 1] = {0};
    for (unsigned line = 0; line < capabilities->line_count; line++) {
        char text[MAX_LINE_TEXT];
        const struct cell *cells = &frame->cells[capabilities->lines[line].first];
        for (unsigned i = 0; i < capabilities->lines[line].columns; i++)
            if (check_cell(device, line, cells[i]) && !wcschr(customs, cells[i].glyph))
                customs[wcslen(customs)] = cells[i].glyph;
        frame_line_text(capabilities, frame, line, text);
        require_utf8(text, strlen(text));
        require(!has_control_character(text), "a control character on line %u", line + 1);
    }
    require(wcslen(customs) <= capabilities->custom_glyphs, "%zu custom glyphs", wcslen(customs));
}

static void render(struct content *content, const struct device *device, struct moment now) {
    struct frame frame;
    for (unsigned count = 0; count < RENDERS; count++) {
        usec_t next = content_render(content, now, &frame).next;
        check_frame(device, &frame);
        require(next > now.monotonic, "the next frame is due at once");
        if (next == NEVER)
            return;
        now.wall += (int64_t)(next - now.monotonic);
        now.monotonic = next;
    }
}

static void show(const struct device *device, usec_t scroll_step, struct input *input) {
    struct content *content = content_new(device, scroll_step);
    struct content_change change = {.screen.options = OPTION_ALIGN | OPTION_OVERFLOW | OPTION_SIZE};
    struct warnings warnings = {0};
    struct problem problem;
    change.screen.name = must_copy_text("main");
    read_slide(input, &device->capabilities, &change.screen.slide);
    if (content_check(content, &change, &problem)) {
        content_apply(content, &change, clock_moment(), &warnings);
        render(content, device, clock_moment());
    }
    warnings_clear(&warnings);
    content_change_clear(&change);
    content_free(content);
}

static void run(struct input *input) {
    static const char *const locales[] = {NULL, "C", "de_DE"};
    struct config *config = variant_choose(NULL, input);
    const struct display_config *display = config->displays[0];
    struct device device;
    display_config_init_device(display, &device);
    check_decoding(*input);
    check_dressing(*input);
    user_locale_set(locales[input->length % COUNT_OF(locales)]);
    show(&device, display->scroll_step, input);
    device_clear(&device);
    config_free(config);
}

static void sow(void) {
    static const char *const seeds[] = {
        "00Ku\u0308che 21,5°C ß€½ “щ” 𝟙☃\u200D❄\uFE0F…\u00A0\t12:34\rsecond line\n",
        "8012:34\n",
        "00\n\10\2\5\6\3\0Living room\n\5.\n\1\2-21.46\n\n°C\n\00240\n",
        "2121.5 {true} ä\n",
        "32\377\3761 =\330A\336\n\1caf\351 \200\n\1-1.2.3\n",
        "00\033[32mДверь п'ять Ґ Καλημέρα αυτό 5μΩ がパ ~\\ \n",
        "00🌡️ 1🦆2\033]0;t\a\303\n",
        "00-1,234.5 km/h\n\00112,345°C\n",
        "13\n\2\3-1234.5678\n$\n°C\n\00342\n",
        "00\n\4%a %e %b %H:%M:%S %Z %10Y%%\n\0053600.5\n",
    };
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        variant_sow(seeds[i]);
}

const struct target text_target = {"text", run, sow};
