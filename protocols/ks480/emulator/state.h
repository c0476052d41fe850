/*
 * The emulated chip: emulator.c is its side of the bus, commands.c obeys, and glass.c keeps the
 * segments and the clock.
 *
 * The format of the maker's tables is not published. So the glass is wired as the options describe
 * it, its segments in RAM object by object, and it works once the chip holds the very tables and
 * configuration that the options name.
 */
#pragma once

#include "protocols/core/emulation/emulator.h"
#include "protocols/ks480/line_map.h"

#define CHIP_TICK (500 * MSEC)

enum { CHIP_RAM = 64, CHIP_TIME = 7 };

enum chip_quirk {
    QUIRK_STATUS_BYTES,
    QUIRK_BUSY,
    QUIRK_CLOCK,
    QUIRK_LCD_AT_RESET,
    QUIRK_SELECT_TIME,
    QUIRK_OBJECT_SIZE,
    QUIRK_TABLES_FIRST,
    QUIRK_SLEEPS_AGAIN,
};
enum { CLOCK_STARTS_UNSET, CLOCK_STARTS_IN_2001, CLOCK_IS_DEAD };

enum chip_phase { PHASE_IGNORING, PHASE_REFUSING, PHASE_COMMAND, PHASE_STATUS, PHASE_FINISHED };
enum chip_attribute { CHIP_STATIC, CHIP_BLINK, CHIP_FORWARD, CHIP_BACKWARD };
enum chip_power { CHIP_RUN, CHIP_SLEEP, CHIP_DEEP_SLEEP };
enum { RTC_ON = 0x80, RTC_EVENT = 0x40, RTC_DATE = 0x20, RTC_TIME = 0x10 };

/* The 14- and 16-segment fonts are not published either, so such an object keeps its character. */
struct chip_image {
    uint16_t pattern;
    uint8_t character;
};

struct chip_object {
    uint8_t character;
    enum chip_attribute attribute;
    bool hidden; /* in the dark half of a blink, with its image put aside */
    struct chip_image aside;
};

/* All that a reset clears. */
struct chip_memory {
    enum chip_phase phase;
    uint8_t transfer[KS480_MAX_SEGMENT_TABLE + 3];
    size_t position;
    bool host_reads;
    usec_t watchdog_at, tick_at;
    usec_t listens_at; /* SPI: when it has seen its chip select, and pulls Do low */

    bool has_segments, has_objects, has_configuration;
    unsigned object_count;
    uint8_t ram[CHIP_RAM];
    struct chip_object objects[KS480_MAX_OBJECTS];

    uint8_t scroll_text[UINT8_MAX];
    struct ks480_span scroll_window;
    unsigned scroll_length, scroll_position;

    uint8_t rtc_flags, time[CHIP_TIME], date_object, time_object;
    bool second_half;

    bool lcd_on, test_leds, checksum_failed;
    uint8_t contrast, leds, buzzer_pins, divider, keys;
    enum chip_power power;
};

struct chip {
    struct ks480_line_map line_map;
    unsigned first_segments[KS480_MAX_OBJECTS];
    unsigned restarts, beeps, table_loads;
    struct chip_memory memory;
};

static inline struct chip_memory *memory_of(const struct emulator *emulator) {
    return &((struct chip *)emulator->state)->memory;
}

/* power.c */
bool ks480_chip_is_inside_transfer(const struct chip_memory *memory);
void ks480_chip_schedule(struct emulator *emulator);
void ks480_chip_power_on(struct emulator *emulator);
void ks480_chip_reset(struct emulator *emulator);

/* commands.c. A direct command acts on each byte as it comes, whatever its checksum. */
void ks480_chip_store(struct emulator *emulator, size_t index);
void ks480_chip_obey(struct emulator *emulator, uint8_t command, const uint8_t *payload,
                     size_t length);

/* glass.c */
bool ks480_chip_is_ready(const struct chip *chip);
struct chip_image ks480_chip_read(const struct chip *chip, unsigned object);
void ks480_chip_write(struct chip *chip, unsigned object, struct chip_image image);
void ks480_chip_ram_write(struct chip *chip, unsigned address, uint8_t byte);
/* `font` is 7, 14 or 16. */
void ks480_chip_print(struct chip *chip, unsigned object, unsigned font, uint8_t code);
void ks480_chip_shift(struct chip *chip, struct ks480_span span, bool left);
void ks480_chip_clock_print(struct chip *chip);
/* The 2 Hz event. */
void ks480_chip_tick(struct emulator *emulator);
void ks480_chip_look(const struct emulator *emulator, struct glass *glass);
