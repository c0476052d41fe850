/* The emulated chip's segments, what moves them twice a second, and how they look. */
#include <stdio.h>
#include <string.h>

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/ks480/emulator/state.h"

enum { YEAR, MONTH, DAY, WEEKDAY, HOUR, MINUTE, SECONDS };
enum { LED1 = 1 << 0, LED2 = 1 << 1, LED5_SHIFT = 4, LED6 = 1 << 5, BUZZER_HERTZ = 23438 };

bool ks480_chip_is_ready(const struct chip *chip) {
    const struct chip_memory *memory = &chip->memory;
    return memory->has_segments && memory->has_objects && memory->has_configuration;
}

struct chip_image ks480_chip_read(const struct chip *chip, unsigned object) {
    struct chip_image image = {.character = chip->memory.objects[object].character};
    for (unsigned bit = 0; bit < chip->line_map.segments[object]; bit++) {
        unsigned segment = chip->first_segments[object] + bit;
        image.pattern |= (chip->memory.ram[segment / 8] >> segment % 8 & 1) << bit;
    }
    return image;
}

void ks480_chip_write(struct chip *chip, unsigned object, struct chip_image image) {
    if (!ks480_chip_is_ready(chip) || object >= chip->memory.object_count)
        return;
    chip->memory.objects[object].character = image.character;
    for (unsigned bit = 0; bit < chip->line_map.segments[object]; bit++) {
        unsigned segment = chip->first_segments[object] + bit;
        uint8_t *byte = &chip->memory.ram[segment / 8];
        *byte = (*byte & ~(1 << segment % 8)) | (image.pattern >> bit & 1) << segment % 8;
    }
}

void ks480_chip_ram_write(struct chip *chip, unsigned address, uint8_t byte) {
    chip->memory.ram[address] = byte;
    for (unsigned object = 0; object < KS480_MAX_OBJECTS; object++) {
        unsigned first = chip->first_segments[object];
        if (first < (address + 1) * 8 && first + chip->line_map.segments[object] > address * 8)
            chip->memory.objects[object].character = 0;
    }
}

static uint16_t digit_wire(const struct chip *chip, uint8_t character) {
    int segments = MAX(seven_segment_pattern(character), 0);
    uint16_t pattern = 0;
    for (unsigned bit = 0; bit < 7; bit++)
        pattern |= ((segments & chip->line_map.segment_order[bit]) != 0) << bit;
    return pattern;
}

/* The special codes that the manual does not draw light one segment each. */
void ks480_chip_print(struct chip *chip, unsigned object, unsigned font, uint8_t code) {
    static const char low_codes[] = "0123456789AbcdEF- _";
    uint8_t character = code < sizeof low_codes - 1 ? low_codes[code] : code;
    struct chip_image image = {0};
    if (character < ' ')
        image.pattern = 1 << (character % font);
    else if (font == 7)
        image.pattern = digit_wire(chip, character);
    else if (font == chip->line_map.segments[object])
        image.character = character == ' ' ? 0 : character;
    else
        image.pattern = character - ' '; /* another kind's font makes nonsense */
    ks480_chip_write(chip, object, image);
}

void ks480_chip_shift(struct chip *chip, struct ks480_span span, bool left) {
    int step = left ? 1 : -1;
    unsigned object = left ? span.first : span.first + span.count - 1;
    for (unsigned i = 1; i < span.count; i++, object += step)
        ks480_chip_write(chip, object, ks480_chip_read(chip, object + step));
    ks480_chip_write(chip, object, (struct chip_image){0});
}

static unsigned font_of(const struct chip *chip, unsigned object) {
    unsigned segments = chip->line_map.segments[object];
    return segments == 14 || segments == 16 ? segments : 7;
}

static void pairs_print(struct chip *chip, unsigned first, const uint8_t *numbers) {
    for (unsigned i = 0; i < KS480_CLOCK_DIGITS; i++)
        ks480_chip_print(chip, first + i, MIN(font_of(chip, first + i), 14),
                         i % 2 ? numbers[i / 2] % 10 : numbers[i / 2] / 10);
}

void ks480_chip_clock_print(struct chip *chip) {
    const struct chip_memory *memory = &chip->memory;
    if (memory->rtc_flags & RTC_DATE)
        pairs_print(chip, memory->date_object, memory->time + YEAR);
    if (memory->rtc_flags & RTC_TIME)
        pairs_print(chip, memory->time_object, memory->time + HOUR);
}

/* True when the field starts over. */
static bool count_up(uint8_t *field, unsigned first, unsigned last) {
    bool carries = *field >= last;
    *field = carries ? first : *field + 1U;
    return carries;
}

static void second_add(uint8_t *time) {
    unsigned month = time[MONTH];
    unsigned days = month == 2 ? 28U + (time[YEAR] % 4 == 0) : 30 + (month + month / 8) % 2;
    if (!count_up(&time[SECONDS], 0, 59) || !count_up(&time[MINUTE], 0, 59) ||
        !count_up(&time[HOUR], 0, 23))
        return;
    count_up(&time[WEEKDAY], 1, 7);
    if (count_up(&time[DAY], 1, days) && count_up(&time[MONTH], 1, 12))
        count_up(&time[YEAR], 1, 99);
}

/* A blink brings back what it put aside, over anything that was printed meanwhile. */
static void blink(struct chip *chip, unsigned index) {
    struct chip_object *object = &chip->memory.objects[index];
    if (object->hidden) {
        ks480_chip_write(chip, index, object->aside);
    } else if (chip->memory.second_half) {
        object->aside = ks480_chip_read(chip, index);
        ks480_chip_write(chip, index, (struct chip_image){0});
    }
    object->hidden = chip->memory.second_half;
}

static void object_rotate(struct chip *chip, unsigned object, bool forward) {
    unsigned size = chip->line_map.segments[object], by = forward ? 1 : size - 1;
    uint32_t pattern = ks480_chip_read(chip, object).pattern;
    if (size > 0)
        ks480_chip_write(chip, object,
                         (struct chip_image){.pattern = pattern << by | pattern >> (size - by)});
}

static void scroll_step(struct chip *chip) {
    struct chip_memory *memory = &chip->memory;
    unsigned last = memory->scroll_window.first + memory->scroll_window.count - 1;
    ks480_chip_shift(chip, memory->scroll_window, true);
    ks480_chip_print(chip, last, font_of(chip, last), memory->scroll_text[memory->scroll_position]);
    memory->scroll_position = (memory->scroll_position + 1) % memory->scroll_length;
}

void ks480_chip_tick(struct emulator *emulator) {
    struct chip *chip = emulator->state;
    struct chip_memory *memory = &chip->memory;
    memory->second_half = !memory->second_half;
    for (unsigned object = 0; object < memory->object_count; object++) {
        enum chip_attribute attribute = memory->objects[object].attribute;
        if (attribute == CHIP_BLINK)
            blink(chip, object);
        else if (attribute != CHIP_STATIC)
            object_rotate(chip, object, attribute == CHIP_FORWARD);
    }
    if (memory->scroll_window.count > 0)
        scroll_step(chip);
    if ((memory->rtc_flags & RTC_ON) && !memory->second_half) {
        second_add(memory->time);
        ks480_chip_clock_print(chip);
        emulator->event_pin |= (memory->rtc_flags & RTC_EVENT) != 0;
    }
}

/* A blinking object is seen in its lit half. */
static struct chip_image seen_image(const struct chip *chip, unsigned index) {
    const struct chip_object *object = &chip->memory.objects[index];
    return object->hidden ? object->aside : ks480_chip_read(chip, index);
}

static struct cell seen_cell(const struct chip *chip, enum line_kind kind, unsigned object) {
    struct chip_image image = seen_image(chip, object);
    struct cell cell = {.glyph = image.character, .pattern = image.pattern};
    if (kind == LINE_7SEG) {
        cell.pattern = 0;
        for (unsigned bit = 0; bit < 7; bit++)
            cell.pattern |= image.pattern >> bit & 1 ? chip->line_map.segment_order[bit] : 0;
        cell.glyph = seven_segment_glyph(cell.pattern);
    }
    return cell.glyph || cell.pattern ? cell : BLANK_CELL;
}

static bool span_blinks(const struct chip *chip, struct ks480_span span) {
    for (unsigned i = 0; i < span.count; i++)
        if (chip->memory.objects[span.first + i].attribute != CHIP_BLINK)
            return false;
    return true;
}

static void line_look(const struct emulator *emulator, unsigned index, struct frame *frame) {
    const struct chip *chip = emulator->state;
    const struct chip_memory *memory = &chip->memory;
    const struct ks480_line *line = &chip->line_map.lines[index];
    struct cell *cells = frame->cells + emulator->capabilities.lines[index].first;
    for (unsigned column = 0; column < line->cells.count; column++)
        cells[column] = seen_cell(chip, line->kind, ks480_object_at(line, line->cells, column));
    for (unsigned column = 0; column < line->points.count; column++)
        cells[column].point = seen_image(chip, ks480_object_at(line, line->points, column)).pattern;
    frame->blink =
        frame->blink && span_blinks(chip, line->cells) && span_blinks(chip, line->points);
    if (memory->scroll_window.first == line->cells.first &&
        memory->scroll_window.count == line->cells.count) {
        frame->marquee = (struct marquee){.line = index, .length = memory->scroll_length};
        memcpy(frame->marquee.text, memory->scroll_text, memory->scroll_length);
    }
}

static void lcd_look(const struct emulator *emulator, struct glass *glass) {
    const struct chip *chip = emulator->state;
    const struct ks480_line_map *map = &chip->line_map;
    glass->frame.blink = true;
    for (unsigned index = 0; index < map->line_count; index++)
        line_look(emulator, index, &glass->frame);
    for (unsigned symbol = 0; symbol < map->symbols.count; symbol++) {
        unsigned object = map->symbol_objects[symbol];
        bool whole = seen_image(chip, object).pattern == (1U << map->segments[object]) - 1;
        glass->switches[SWITCH_SYMBOLS] |= (uint64_t)whole << symbol;
    }
}

static void digits_describe(const struct chip *chip, const char *name, const struct value *option,
                            struct fields *details) {
    char digits[KS480_CLOCK_DIGITS];
    if (!option->given)
        return;
    for (size_t i = 0; i < sizeof digits; i++)
        digits[i] = (char)MIN(seen_cell(chip, LINE_7SEG, option->integer + i).glyph, '~');
    fields_put_text(details, name, digits, sizeof digits);
}

static void blinking_describe(const struct chip *chip, struct fields *details) {
    const struct ks480_line_map *map = &chip->line_map;
    char names[MAX_SWITCHES * MAX_LABEL + 1];
    size_t length = 0;
    for (unsigned symbol = 0; symbol < map->symbols.count; symbol++)
        if (span_blinks(chip, (struct ks480_span){map->symbol_objects[symbol], 1}))
            length +=
                sprintf(names + length, "%s%s", length ? " " : "", map->symbols.names[symbol]);
    fields_put_text(details, "blinking", names, length);
}

static void details_describe(const struct emulator *emulator, struct fields *details) {
    const struct chip *chip = emulator->state;
    const struct chip_memory *memory = &chip->memory;
    bool sounds = memory->buzzer_pins && memory->power == CHIP_RUN;
    unsigned hertz = sounds ? BUZZER_HERTZ / (memory->divider + 1U) : 0;
    fields_put_boolean(details, "ready", ks480_chip_is_ready(chip));
    fields_put_boolean(details, "lcd_on", memory->lcd_on);
    fields_put_boolean(details, "test_leds", memory->test_leds);
    fields_put_number(details, "contrast", memory->contrast);
    fields_put_number(details, "power_mode", memory->power);
    fields_put_number(details, "buzzer", hertz);
    fields_put_number(details, "beeps", chip->beeps);
    fields_put_number(details, "restarts", chip->restarts);
    fields_put_number(details, "table_loads", chip->table_loads);
    blinking_describe(chip, details);
    digits_describe(chip, "date", &emulator->setup->options[OPTION_DATE_OBJECT], details);
    digits_describe(chip, "time", &emulator->setup->options[OPTION_TIME_OBJECT], details);
}

void ks480_chip_look(const struct emulator *emulator, struct glass *glass) {
    const struct chip *chip = emulator->state;
    const struct chip_memory *memory = &chip->memory;
    unsigned leds = memory->leds;
    if (memory->test_leds)
        leds |= (memory->checksum_failed ? LED6 : 0) | (memory->rtc_flags & RTC_ON ? LED2 : 0);
    leds &= ~(memory->buzzer_pins << LED5_SHIFT);
    glass->brightness = leds & LED1 ? 100 : 0;
    glass->switches[SWITCH_LEDS] = leds >> 1;
    if (ks480_chip_is_ready(chip) && memory->lcd_on && memory->power != CHIP_DEEP_SLEEP)
        lcd_look(emulator, glass);
    details_describe(emulator, &glass->details);
}
