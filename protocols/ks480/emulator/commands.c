/* What the emulated chip does for each command. One that breaks the manual's rules is a loss. */
#include <string.h>

#include "protocols/ks480/emulator/state.h"

enum { DIRECT_RAM, DIRECT_SEGMENT_TABLE, DIRECT_OBJECT_TABLE, DIRECT_SCROLL_TEXT };
enum { BAR = 0 /* in place of a font */, LAST_CLOCK_OBJECT = 122 };

struct call {
    struct emulator *emulator;
    struct chip *chip;
    struct chip_memory *memory;
    const uint8_t *bytes;
    size_t length;
    unsigned variant;
};

void ks480_chip_store(struct emulator *emulator, size_t index) {
    struct chip *chip = emulator->state;
    struct chip_memory *memory = &chip->memory;
    const uint8_t *payload = memory->transfer + 2;
    const struct ks480_table *segments = &chip->line_map.segment_table;
    const struct ks480_table *objects = &chip->line_map.object_table;
    uint8_t command = memory->transfer[0], byte = payload[index];

    if (command == DIRECT_RAM && index > 0)
        ks480_chip_ram_write(chip, (payload[0] + index - 1) % CHIP_RAM, byte);
    else if (command == DIRECT_SEGMENT_TABLE && byte != segments->bytes[index])
        memory->has_segments = false;
    else if (command == DIRECT_OBJECT_TABLE && byte != objects->bytes[index])
        memory->has_objects = false;
    else if (command == DIRECT_SCROLL_TEXT)
        memory->scroll_text[index] = byte;
}

static bool all_at_most(const uint8_t *bytes, size_t length, unsigned highest) {
    for (size_t i = 0; i < length; i++)
        if (bytes[i] > highest)
            return false;
    return true;
}

static bool is_row(unsigned first, size_t count) {
    return first + count <= KS480_MAX_OBJECTS;
}

static bool is_table(const struct call *call, const struct ks480_table *table) {
    return call->length == table->length && memcmp(call->bytes, table->bytes, call->length) == 0;
}

static bool ram_block_end(const struct call *call) {
    return call->bytes[0] + call->length - 1 <= CHIP_RAM;
}

static bool segment_table_end(const struct call *call) {
    call->chip->table_loads++;
    call->memory->has_segments = is_table(call, &call->chip->line_map.segment_table);
    return true;
}

static bool object_table_end(const struct call *call) {
    call->memory->has_objects =
        call->memory->has_segments && is_table(call, &call->chip->line_map.object_table);
    return true;
}

static bool scroll_text_end(const struct call *call) {
    return all_at_most(call->bytes, call->length, 127);
}

static bool is_object_count(const struct call *call, unsigned count) {
    long size = emulator_quirk(call->emulator, QUIRK_OBJECT_SIZE);
    bool demo = call->emulator->setup->options[OPTION_GLASS].integer == GLASS_DEMO;
    return size == 0 || count == call->chip->line_map.object_table.length / (demo ? 1 : size);
}

static bool configure(const struct call *call) {
    const struct value *options = call->emulator->setup->options;
    unsigned duty = call->bytes[0], bias = call->bytes[1], count = call->bytes[2];
    if (duty > 3 || bias < 1 || bias > 2 || count > KS480_MAX_OBJECTS)
        return false;
    call->memory->object_count = count;
    call->memory->has_configuration = call->memory->has_objects && is_object_count(call, count) &&
                                      duty == (unsigned)options[OPTION_DUTY].integer &&
                                      bias == (unsigned)options[OPTION_BIAS].integer + 1;
    return true;
}

static bool reset(const struct call *call) {
    ks480_chip_reset(call->emulator);
    return true;
}

static bool ram_byte_write(const struct call *call) {
    if (call->bytes[0] >= CHIP_RAM)
        return false;
    ks480_chip_ram_write(call->chip, call->bytes[0], call->bytes[1]);
    return true;
}

static bool object_write(const struct call *call) {
    if (!is_row(call->bytes[0], 1))
        return false;
    ks480_chip_write(call->chip, call->bytes[0],
                     (struct chip_image){.pattern = call->bytes[1] | call->bytes[2] << 8});
    return true;
}

static bool segment_write(const struct call *call) {
    unsigned segment = call->bytes[0] | call->bytes[1] << 8, bit = 1U << segment % 8;
    if (segment > KS480_MAX_SEGMENTS)
        return false;
    uint8_t others = call->memory->ram[segment / 8] & ~bit;
    if (call->memory->has_segments)
        ks480_chip_ram_write(call->chip, segment / 8, others | (call->variant ? bit : 0));
    return true;
}

static bool print(const struct call *call) {
    unsigned first = call->bytes[0];
    const uint8_t *values = call->bytes + 1;
    size_t count = call->length - 1;
    if (!is_row(first, count) || !all_at_most(values, count, call->variant == BAR ? 16 : 127))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (call->variant == BAR)
            ks480_chip_write(call->chip, first + i,
                             (struct chip_image){.pattern = (1U << values[i]) - 1});
        else
            ks480_chip_print(call->chip, first + i, call->variant, values[i]);
    }
    return true;
}

/* The Time byte is "not yet supported": the buzzer sounds until it is turned off. */
static bool buzz(const struct call *call) {
    call->chip->beeps += call->bytes[0] != 0;
    call->memory->buzzer_pins = call->bytes[0] & 3;
    call->memory->divider = call->bytes[1];
    return call->bytes[0] <= 3;
}

static bool leds_set(const struct call *call) {
    call->memory->leds = call->bytes[0] & 0x3F;
    return call->bytes[0] <= 0x3F;
}

static bool attribute_set(const struct call *call) {
    if (!is_row(call->bytes[0], call->bytes[2]))
        return false;
    for (unsigned i = 0; i < call->bytes[2]; i++) {
        struct chip_object *object = &call->memory->objects[call->bytes[0] + i];
        object->attribute = call->bytes[1] >> 6;
        object->hidden = object->hidden && object->attribute == CHIP_BLINK;
    }
    return true;
}

static bool contrast_set(const struct call *call) {
    call->memory->contrast = call->bytes[0] & 15;
    return call->bytes[0] <= 15;
}

static bool lcd_switch(const struct call *call) {
    call->memory->lcd_on = call->bytes[0];
    return call->bytes[0] <= 1;
}

static bool is_time(const uint8_t *time) {
    static const uint8_t lowest[CHIP_TIME] = {1, 1, 1, 1, 0, 0, 0};
    static const uint8_t highest[CHIP_TIME] = {99, 12, 31, 7, 23, 59, 59};
    for (size_t i = 0; i < CHIP_TIME; i++)
        if (time[i] < lowest[i] || time[i] > highest[i])
            return false;
    return true;
}

static bool rtc_set(const struct call *call) {
    struct chip_memory *memory = call->memory;
    const uint8_t *time = call->bytes + 1, *objects = time + CHIP_TIME;
    bool prints = call->bytes[0] & (RTC_DATE | RTC_TIME);
    if ((time[0] && !is_time(time)) || !all_at_most(objects, 2, LAST_CLOCK_OBJECT) ||
        (prints && !memory->has_objects))
        return false;
    if (emulator_quirk(call->emulator, QUIRK_CLOCK) == CLOCK_IS_DEAD)
        return true;
    if (time[0])
        memcpy(memory->time, time, CHIP_TIME);
    memory->rtc_flags = call->bytes[0];
    memory->date_object = objects[0];
    memory->time_object = objects[1];
    ks480_chip_clock_print(call->chip);
    return true;
}

static bool power_set(const struct call *call) {
    if (call->bytes[0] > CHIP_DEEP_SLEEP)
        return false;
    call->memory->power = call->bytes[0];
    return true;
}

static bool shift(const struct call *call) {
    if (call->bytes[1] == 0 || !is_row(call->bytes[0], call->bytes[1]))
        return false;
    ks480_chip_shift(call->chip, (struct ks480_span){call->bytes[0], call->bytes[1]},
                     call->variant);
    return true;
}

static bool scroll(const struct call *call) {
    struct ks480_span window = {call->bytes[0], call->bytes[1]};
    if (!is_row(window.first, window.count) || (window.count > 0 && call->bytes[2] == 0))
        return false;
    call->memory->scroll_window = window;
    call->memory->scroll_length = call->bytes[2];
    call->memory->scroll_position = 0;
    for (unsigned i = 0; i < window.count; i++)
        ks480_chip_write(call->chip, window.first + i, (struct chip_image){0});
    return true;
}

static bool test_leds_switch(const struct call *call) {
    call->memory->test_leds = call->bytes[0];
    return call->bytes[0] == 0 || call->bytes[0] == 0xFF;
}

/* By command code. `obey` returns false for arguments that the manual does not allow. */
static const struct {
    bool (*obey)(const struct call *call);
    size_t shortest, longest;
    unsigned variant;
} commands[] = {
    [DIRECT_RAM] = {ram_block_end, 2, 64, 0},
    [DIRECT_SEGMENT_TABLE] = {segment_table_end, 4, 1020, 0},
    [DIRECT_OBJECT_TABLE] = {object_table_end, 1, 255, 0},
    [DIRECT_SCROLL_TEXT] = {scroll_text_end, 1, 255, 0},
    [16] = {configure, 3, 3, 0},
    [19] = {reset, 0, 0, 0},
    [20] = {ram_byte_write, 2, 2, 0},
    [21] = {object_write, 3, 3, 0},
    [22] = {segment_write, 2, 2, true},
    [23] = {segment_write, 2, 2, false},
    [24] = {print, 2, 2, 7},
    [25] = {print, 2, 2, BAR},
    [27] = {buzz, 3, 3, 0},
    [28] = {leds_set, 1, 1, 0},
    [29] = {attribute_set, 3, 3, 0},
    [30] = {contrast_set, 1, 1, 0},
    [31] = {lcd_switch, 1, 1, 0},
    [32] = {rtc_set, 10, 10, 0},
    [33] = {power_set, 1, 1, 0},
    [34] = {print, 2, 2, 14},
    [35] = {print, 2, 2, 16},
    [36] = {shift, 2, 2, true},
    [37] = {shift, 2, 2, false},
    [38] = {print, 2, 31, 7},
    [39] = {print, 2, 31, BAR},
    [40] = {print, 2, 31, 14},
    [41] = {print, 2, 31, 16},
    [42] = {scroll, 3, 3, 0},
    [43] = {test_leds_switch, 1, 1, 0},
};

void ks480_chip_obey(struct emulator *emulator, uint8_t command, const uint8_t *payload,
                     size_t length) {
    if (command >= COUNT_OF(commands) || !commands[command].obey) {
        emulator_lose(emulator, "there is no such command");
        return;
    }
    struct chip *chip = emulator->state;
    if (emulator_quirk(emulator, QUIRK_TABLES_FIRST) && !chip->memory.has_segments &&
        command != DIRECT_SEGMENT_TABLE)
        return;
    struct call call = {emulator, chip, &chip->memory, payload, length, commands[command].variant};
    if (length < commands[command].shortest || length > commands[command].longest)
        emulator_lose(emulator, "a command had the wrong length");
    else if (!commands[command].obey(&call))
        emulator_lose(emulator, "a command had an argument out of range");
}
