/*
 * A chain of MAX7219 LED drivers on SPI. Nothing can be read, so there is no greeting, and only a
 * repaint heals. It writes each register with what it should hold already, which cannot be seen.
 */
#include <assert.h>
#include <string.h>

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/max7219/emulator/emulator.h"
#include "protocols/max7219/line_map.h"

enum {
    NO_OP = 0x00,
    DIGIT = 0x01,
    DECODE_MODE = 0x09,
    INTENSITY = 0x0A,
    SCAN_LIMIT = 0x0B,
    SHUTDOWN = 0x0C,
    DISPLAY_TEST = 0x0F,
    REGISTERS,
};

enum { WORD_SIZE = 2, HIGHEST_INTENSITY = 15, UNKNOWN = -1 };

/* The light comes last, so that the junk in a new chip is never seen. */
static const uint8_t write_order[] = {
    DISPLAY_TEST, SCAN_LIMIT, DECODE_MODE, INTENSITY, DIGIT,     DIGIT + 1, DIGIT + 2,
    DIGIT + 3,    DIGIT + 4,  DIGIT + 5,   DIGIT + 6, DIGIT + 7, SHUTDOWN,
};

static_assert(COUNT_OF(write_order) <= MAX_MESSAGES &&
                  COUNT_OF(write_order) * MAX_CHIPS * WORD_SIZE <= MAX_EXCHANGE,
              "a repaint is one exchange");

struct chain {
    int16_t chips[MAX_CHIPS][REGISTERS]; /* each a byte, or UNKNOWN */
};

struct max7219 {
    struct max7219_line_map map;
    struct chain sent; /* noted when it is planned: after a failure, the port forgets all */
};

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct max7219_line_map *map = &((struct max7219 *)state)->map;
    if (!max7219_line_map_parse(map, setup->options, problem))
        return false;
    for (unsigned i = 0; i < map->line_count; i++)
        if (!capabilities_add_line(capabilities, map->lines[i], problem))
            return false;
    capabilities->dimmable = true;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);
    return true;
}

static void forget(void *state) {
    struct max7219 *adapter = state;
    memset(&adapter->sent, UNKNOWN, sizeof adapter->sent);
}

static void want_frame(const struct max7219_line_map *map, const struct frame *frame,
                       struct chain *wanted) {
    for (unsigned chip = 0; chip < map->chip_count; chip++) {
        int16_t *registers = wanted->chips[chip];
        memset(&registers[DIGIT], 0, CHIP_DIGITS * sizeof *registers);
        registers[DISPLAY_TEST] = registers[DECODE_MODE] = 0;
        registers[SCAN_LIMIT] = CHIP_DIGITS - 1;
    }
    for (const struct line *line = map->lines; line < map->lines + map->line_count; line++) {
        for (unsigned column = 0; column < line->columns; column++) {
            uint8_t lit = seven_segment_byte(frame->cells[line->first + column]);
            for (unsigned bit = 0; bit < line->bits; bit++) {
                struct max7219_led led = max7219_led_of(map, line, column, bit);
                if (lit >> bit & 1)
                    wanted->chips[led.chip][DIGIT + led.digit] |= led.mask;
            }
        }
    }
}

static void want_light(const struct job *job, int16_t *registers) {
    unsigned brightness = job->settings->brightness;
    registers[SHUTDOWN] = brightness > 0;
    if (brightness > 0 && !(job->withheld & KIND_LIGHT))
        registers[INTENSITY] = (int16_t)percent_to_level(brightness, HIGHEST_INTENSITY);
}

/* A message has a word for each chip, the farthest first. Those that get none take a NO_OP. */
static void word_put(struct exchange *exchange, size_t message, size_t chip, uint8_t address,
                     uint8_t data) {
    size_t end = (message + 1) * exchange->message_length;
    exchange->bytes[end - WORD_SIZE * chip - 2] = address;
    exchange->bytes[end - WORD_SIZE * chip - 1] = data;
    exchange->length = MAX(exchange->length, end);
}

/* Each chip takes its own next change, so there are as many messages as the busiest one needs. */
static void draw_plan(struct max7219 *adapter, const struct job *job, struct exchange *exchange) {
    struct chain wanted;
    memset(&wanted, UNKNOWN, sizeof wanted);
    if (job->repaint)
        forget(adapter);
    if (job->frame)
        want_frame(&adapter->map, job->frame, &wanted);
    for (unsigned chip = 0; chip < adapter->map.chip_count; chip++) {
        int16_t *should = wanted.chips[chip], *is = adapter->sent.chips[chip];
        want_light(job, should);
        for (size_t i = 0, message = 0; i < COUNT_OF(write_order); i++) {
            uint8_t address = write_order[i];
            if (should[address] == UNKNOWN || should[address] == is[address])
                continue;
            is[address] = should[address];
            word_put(exchange, message++, chip, address, (uint8_t)is[address]);
        }
    }
}

enum { ARGUMENT_CHIP, ARGUMENT_DATA, ARGUMENT_DIGIT };

#define ARGUMENTS(...)                                                                             \
    PARAMS(OPTIONAL_INTEGER("chip", 0, MAX_CHIPS - 1, NULL, "from 0 at the input; else all"),      \
           __VA_ARGS__)

static const struct native natives[] = {
    {"digit", DIGIT, NATIVE_DRAWS,
     ARGUMENTS(INTEGER_PARAM("data", 0, 255, "from the highest bit: the point, then A to G"),
               INTEGER_PARAM("digit", 0, CHIP_DIGITS - 1, "the digit, or a matrix's row")),
     "write a digit's register"},
    {"decode_mode", DECODE_MODE, NATIVE_DRAWS,
     ARGUMENTS(INTEGER_PARAM("digits", 0, 255, "a bit for each digit")),
     "show digits in the chip's own font"},
    {"intensity", INTENSITY, NATIVE_SETS,
     ARGUMENTS(INTEGER_PARAM("level", 0, HIGHEST_INTENSITY, "0 is dim, not dark")),
     "set the brightness"},
    {"scan_limit", SCAN_LIMIT, NATIVE_DRAWS,
     ARGUMENTS(INTEGER_PARAM("last", 3, CHIP_DIGITS - 1, "the last digit; fewer overload a chip")),
     "light only the first digits"},
    {"shutdown", SHUTDOWN, NATIVE_SETS, ARGUMENTS(BOOLEAN_PARAM("lit", "or else dark")),
     "switch the LEDs on or off"},
    {"display_test", DISPLAY_TEST, NATIVE_DRAWS, ARGUMENTS(BOOLEAN_PARAM("on", "or else off")),
     "light every LED fully"},
    {0},
};

static bool check_native(const void *state, const struct native *native,
                         const struct value *arguments, struct problem *problem) {
    unsigned last = ((const struct max7219 *)state)->map.chip_count - 1;
    (void)native;
    return arguments[ARGUMENT_CHIP].integer <= (long)last ||
           problem_invalid(problem, "chip: the last of this chain is %u", last);
}

static void native_plan(const struct max7219 *adapter, const struct job *job,
                        struct exchange *exchange) {
    const struct value *arguments = job->arguments, *only = &arguments[ARGUMENT_CHIP];
    unsigned code = job->native->code;
    uint8_t address = code == DIGIT ? DIGIT + (unsigned)arguments[ARGUMENT_DIGIT].integer : code;
    for (unsigned chip = 0; chip < adapter->map.chip_count; chip++)
        if (!only->given || only->integer == (long)chip)
            word_put(exchange, 0, chip, address, arguments[ARGUMENT_DATA].integer);
}

static bool plan(void *state, struct dialog *dialog) {
    struct max7219 *adapter = state;
    struct exchange *exchange = &dialog->exchange;
    exchange->message_length = (size_t)WORD_SIZE * adapter->map.chip_count;
    if (dialog->step == 0 && dialog->job.kind == JOB_DRAW)
        draw_plan(adapter, &dialog->job, exchange);
    else if (dialog->step == 0 && dialog->job.kind == JOB_NATIVE)
        native_plan(adapter, &dialog->job, exchange);
    return exchange->length > 0;
}

const struct protocol max7219_protocol = {
    .name = "max7219",
    .manufacturer = "Maxim",
    .model = "MAX7219",
    .wiring = {.transports = 1 << TRANSPORT_SPI,
               .mute = 1 << TRANSPORT_SPI,
               .bus_clock = 10000000,
               .bus_clock_usual = 1000000},
    .options = max7219_options,
    .natives = natives,
    .emulator = &max7219_emulator,
    .example = "line1 = matrix 64\nline2 = 7seg 8\n",
    .demo = "{\"line1\": [{\"icon\": \"note\"}, \" \", \"A matrix scrolls dot by dot\"], "
            "\"line2\": {\"value\": 1013.2, \"suffix\": \"hPa\"}}",
    .demo_rank = 2,
    .guesses = "line1 = matrix 32 ; check: 8 for each module, or 7seg 8 for a board of digits\n",
    .state_size = sizeof(struct max7219),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .check_native = check_native,
};
