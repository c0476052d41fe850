/* Every command of the manual. Most send their arguments in order, a byte each. */
#include <stdio.h>
#include <string.h>

#include "protocols/ks480/adapter.h"

#define TEXT_OR_CODES(high)                                                                        \
    OPTIONAL_PARAM(PARAM_TEXT, "text", 1, high, NULL, "printable ASCII"),                          \
        OPTIONAL_PARAM(PARAM_BYTES, "codes", 1, high, NULL, "instead of text")
#define OBJECT INTEGER_PARAM("object", 0, KS480_MAX_OBJECTS - 1, "the first object")

enum { LAST_CODE = 127, FULL_BAR = 16, CLOCK_FLAG_COUNT = 4 };

static const struct param segment[] = {
    INTEGER_PARAM("segment", 0, KS480_MAX_SEGMENTS, "its number"), {0}};
static const struct param character[] = {
    OBJECT, INTEGER_PARAM("code", 0, LAST_CODE, "0 to 31 are special, the rest is ASCII"), {0}};
static const struct param string[] = {OBJECT, TEXT_OR_CODES(MAX_STRING), {0}};
static const struct param row[] = {
    OBJECT, INTEGER_PARAM("count", 1, KS480_MAX_OBJECTS, "how many objects"), {0}};
static const struct param on_or_off[] = {BOOLEAN_PARAM("on", "on or off"), {0}};
static const struct param clock_arguments[] = {
    OPTIONAL_BOOLEAN("on", "true", "the clock runs"),
    OPTIONAL_BOOLEAN("event", "false", "each second raises the Event pin"),
    OPTIONAL_BOOLEAN("print_date", "false", "on date_object"),
    OPTIONAL_BOOLEAN("print_time", "false", "on time_object"),
    OPTIONAL_INTEGER("year", 0, 99, "0", "since 2000; 0 keeps the time"),
    OPTIONAL_INTEGER("month", 1, 12, "1", "January is 1"),
    OPTIONAL_INTEGER("day", 1, 31, "1", "of the month"),
    OPTIONAL_INTEGER("weekday", 1, 7, "1", "Monday is 1"),
    OPTIONAL_INTEGER("hour", 0, 23, "0", "of 24"),
    OPTIONAL_INTEGER("minute", 0, 59, "0", "of the hour"),
    OPTIONAL_INTEGER("second", 0, 59, "0", "of the minute"),
    OPTIONAL_INTEGER("date_object", 0, KS480_MAX_OBJECTS - KS480_CLOCK_DIGITS, "0",
                     "the first of six"),
    OPTIONAL_INTEGER("time_object", 0, KS480_MAX_OBJECTS - KS480_CLOCK_DIGITS, "0",
                     "the first of six"),
    {0},
};

const struct native ks480_natives[] = {
    {"lcd_ram_write", CMD_RAM_BLOCK, NATIVE_DRAWS,
     PARAMS(INTEGER_PARAM("address", 0, RAM_SIZE - 1, "in the LCD RAM"),
            BYTES_PARAM("data", 1, RAM_SIZE - 1, "the bytes, in hex")),
     "write a block of the LCD RAM"},
    {"segment_table", CMD_SEGMENT_TABLE, NATIVE_DRAWS,
     PARAMS(BYTES_PARAM("data", 4, KS480_MAX_SEGMENT_TABLE, "the bytes, in hex")),
     "load a segment table"},
    {"object_table", CMD_OBJECT_TABLE, NATIVE_DRAWS,
     PARAMS(BYTES_PARAM("data", 1, KS480_MAX_OBJECT_TABLE, "the bytes, in hex")),
     "load an object table"},
    {"scroll_text", CMD_SCROLL_TEXT, NATIVE_DRAWS, PARAMS(TEXT_OR_CODES(MAX_MARQUEE)),
     "load the text for scroll"},
    {"lcd_config", CMD_CONFIGURE, NATIVE_DRAWS,
     PARAMS(CHOICE_PARAM("duty", ks480_duties, "of the glass"),
            CHOICE_PARAM("bias", ks480_biases, "of the glass"),
            INTEGER_PARAM("objects", 0, KS480_MAX_OBJECTS, "how many the table has")),
     "configure the glass"},
    {"read_status", CMD_STATUS, NATIVE_REPEATABLE, NULL,
     "read the version, the keys and the clock"},
    {"reset", CMD_RESET, NATIVE_RESETS, NULL, "reset the chip"},
    {"lcd_write", CMD_RAM_BYTE, NATIVE_DRAWS,
     PARAMS(INTEGER_PARAM("address", 0, RAM_SIZE - 1, "in the LCD RAM"),
            INTEGER_PARAM("value", 0, UINT8_MAX, "a bit for each segment")),
     "write one byte of the LCD RAM"},
    {"object_write", CMD_OBJECT, NATIVE_DRAWS,
     PARAMS(OBJECT, INTEGER_PARAM("pattern", 0, UINT16_MAX, "a bit for each segment")),
     "set the segments of an object"},
    {"set_segment", CMD_SET_SEGMENT, NATIVE_DRAWS, segment, "turn one segment on"},
    {"clear_segment", CMD_CLEAR_SEGMENT, NATIVE_DRAWS, segment, "turn one segment off"},
    {"print_7seg", CMD_7SEG, NATIVE_DRAWS, character, "print a 7-segment character"},
    {"print_bar", CMD_BAR, NATIVE_DRAWS,
     PARAMS(OBJECT, INTEGER_PARAM("value", 0, FULL_BAR, "how many segments to light")),
     "print a bar"},
    {"buzz", CMD_BUZZ, NATIVE_SETS,
     PARAMS(CHOICE_PARAM("pins", ks480_buzzer_pins, "the pins that the buzzer is on"),
            OPTIONAL_INTEGER("divider", 0, UINT8_MAX, "11", "of 23438 Hz, less 1"),
            OPTIONAL_INTEGER("time", 0, UINT8_MAX, "0", "in half seconds; the chip ignores it")),
     "sound the buzzer at 23438 / (divider + 1) Hz"},
    {"leds", CMD_LEDS, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("bits", 0, (1 << LED_COUNT) - 1, "LED1 is the lowest")),
     "set LED1 to LED6"},
    {"attribute", CMD_ATTRIBUTE, NATIVE_DRAWS,
     PARAMS(OBJECT,
            CHOICE_PARAM("attribute", CHOICES("static", "blink", "forward", "backward"),
                         "how they move"),
            OPTIONAL_INTEGER("count", 1, KS480_MAX_OBJECTS, "1", "how many objects")),
     "make objects blink or rotate"},
    {"contrast", CMD_CONTRAST, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("level", 0, WEAKEST_CONTRAST, "0 is the strongest")), "set the contrast"},
    {"lcd_power", CMD_LCD_POWER, NATIVE_SETS, on_or_off, "turn the LCD driver on or off"},
    {"rtc", CMD_CLOCK, NATIVE_DRAWS, clock_arguments,
     "set the clock and what it prints; year 0 keeps the time"},
    {"sleep", CMD_SLEEP, 0,
     PARAMS(CHOICE_PARAM("mode", CHOICES("run", "sleep", "deep_sleep"), "the power mode")),
     "set the power mode"},
    {"print_14seg", CMD_14SEG, NATIVE_DRAWS, character, "print a 14-segment character"},
    {"print_16seg", CMD_16SEG, NATIVE_DRAWS, character, "print a 16-segment character"},
    {"shift_left", CMD_SHIFT_LEFT, NATIVE_DRAWS, row, "shift objects left by one"},
    {"shift_right", CMD_SHIFT_RIGHT, NATIVE_DRAWS, row, "shift objects right by one"},
    {"print_7seg_string", CMD_7SEG_STRING, NATIVE_DRAWS, string, "print 7-segment characters"},
    {"print_bar_string", CMD_BAR_STRING, NATIVE_DRAWS,
     PARAMS(OBJECT, BYTES_PARAM("values", 1, MAX_STRING, "a level for each bar")), "print bars"},
    {"print_14seg_string", CMD_14SEG_STRING, NATIVE_DRAWS, string, "print 14-segment characters"},
    {"print_16seg_string", CMD_16SEG_STRING, NATIVE_DRAWS, string, "print 16-segment characters"},
    {"scroll", CMD_SCROLL, NATIVE_DRAWS,
     PARAMS(OBJECT, INTEGER_PARAM("count", 0, KS480_MAX_OBJECTS, "how many objects"),
            INTEGER_PARAM("length", 0, MAX_MARQUEE, "of the loaded text")),
     "scroll the loaded text; a count of 0 stops"},
    {"test_leds", CMD_TEST_LEDS, 0, on_or_off, "let the chip show errors and seconds on its LEDs"},
    {0},
};

struct payload {
    uint8_t bytes[KS480_MAX_SEGMENT_TABLE];
    size_t length;
};

static void argument_put(struct payload *payload, const struct param *param,
                         const struct value *value) {
    if (param->type != PARAM_TEXT && param->type != PARAM_BYTES) {
        payload->bytes[payload->length++] = value->integer;
        if (param->max > UINT8_MAX)
            payload->bytes[payload->length++] = value->integer >> 8;
    } else if (value->given) {
        memcpy(payload->bytes + payload->length,
               param->type == PARAM_TEXT ? (const void *)value->text : value->bytes, value->length);
        payload->length += value->length;
    }
}

static void clock_flags_pack(struct payload *payload) {
    uint8_t *bytes = payload->bytes;
    bytes[CLOCK_FLAGS] = bytes[0] * CLOCK_RUNS | bytes[1] * CLOCK_EVENTS |
                         bytes[2] * CLOCK_PRINTS_DATE | bytes[3] * CLOCK_PRINTS_TIME;
    memmove(bytes + CLOCK_TIME, bytes + CLOCK_FLAG_COUNT, CLOCK_SIZE - CLOCK_TIME);
    payload->length = CLOCK_SIZE;
    bytes[CLOCK_DATE_OBJECT] *= (bytes[CLOCK_FLAGS] & CLOCK_PRINTS_DATE) != 0;
    bytes[CLOCK_TIME_OBJECT] *= (bytes[CLOCK_FLAGS] & CLOCK_PRINTS_TIME) != 0;
}

static void payload_encode(const struct native *native, const struct value *arguments,
                           struct payload *payload) {
    for (size_t i = 0; i < params_count(native->arguments); i++)
        argument_put(payload, &native->arguments[i], &arguments[i]);
    if (native->code == CMD_CONFIGURE)
        payload->bytes[1] += FIRST_BIAS;
    else if (native->code == CMD_ATTRIBUTE)
        payload->bytes[1] <<= ATTRIBUTE_SHIFT;
    else if (native->code == CMD_TEST_LEDS)
        payload->bytes[0] *= UINT8_MAX;
    else if (native->code == CMD_CLOCK)
        clock_flags_pack(payload);
}

static bool range_check(const char *key, const uint8_t *bytes, size_t length, unsigned low,
                        unsigned high, struct problem *problem) {
    for (size_t i = 0; i < length; i++)
        if (bytes[i] < low || bytes[i] > high)
            return problem_invalid(problem, "%s: byte %zu is %02X, but each must be %02X to %02X",
                                   key, i + 1, bytes[i], low, high);
    return true;
}

/* `pair` is the values of TEXT_OR_CODES. */
static bool text_check(const struct value *pair, struct problem *problem) {
    if (pair[0].given == pair[1].given)
        return problem_invalid(problem, "give either text or codes");
    return range_check("text", (const uint8_t *)pair[0].text, pair[0].length, ' ', '~', problem) &&
           range_check("codes", pair[1].bytes, pair[1].length, 0, LAST_CODE, problem);
}

static bool end_check(const struct value *first, size_t count, size_t limit, const char *what,
                      struct problem *problem) {
    return first->integer + count <= limit ||
           problem_invalid(problem, "it ends at %s %zu, but the last is %zu", what,
                           (size_t)first->integer + count - 1, limit - 1);
}

static bool objects_check(const struct value *first, size_t count, struct problem *problem) {
    return end_check(first, count, KS480_MAX_OBJECTS, "object", problem);
}

static bool date_check(const struct native *native, const struct value *arguments,
                       struct problem *problem) {
    struct payload payload = {0};
    payload_encode(native, arguments, &payload);
    const uint8_t *time = payload.bytes + CLOCK_TIME;
    return time[TIME_YEAR] == 0 || ks480_time_decode(time) >= 0 ||
           problem_invalid(problem, "day: that month has no day %u", time[TIME_DAY]);
}

bool ks480_native_check(const void *state, const struct native *native,
                        const struct value *arguments, struct problem *problem) {
    (void)state;
    switch (native->code) {
    case CMD_RAM_BLOCK:
        return end_check(arguments, arguments[1].length, RAM_SIZE, "address", problem);
    case CMD_SEGMENT_TABLE:
        return arguments[0].length % 4 == 0 ||
               problem_invalid(problem, "data: its size must be a multiple of 4 bytes");
    case CMD_SCROLL_TEXT:
        return text_check(arguments, problem);
    case CMD_ATTRIBUTE:
        return objects_check(arguments, arguments[2].integer, problem);
    case CMD_CLOCK:
        return date_check(native, arguments, problem);
    case CMD_SCROLL:
        if (arguments[1].integer > 0 && arguments[2].integer == 0)
            return problem_invalid(problem, "length: must be that of the loaded text");
        return objects_check(arguments, arguments[1].integer, problem);
    case CMD_SHIFT_LEFT:
    case CMD_SHIFT_RIGHT:
        return objects_check(arguments, arguments[1].integer, problem);
    case CMD_BAR_STRING:
        return range_check("values", arguments[1].bytes, arguments[1].length, 0, FULL_BAR,
                           problem) &&
               objects_check(arguments, arguments[1].length, problem);
    case CMD_7SEG_STRING:
    case CMD_14SEG_STRING:
    case CMD_16SEG_STRING:
        return text_check(arguments + 1, problem) &&
               objects_check(arguments, arguments[1].length + arguments[2].length, problem);
    default:
        return true;
    }
}

static void time_describe(const uint8_t *time, struct fields *data) {
    char text[32];
    int length = snprintf(text, sizeof text, "20%02u-%02u-%02uT%02u:%02u:%02u", time[TIME_YEAR],
                          time[TIME_MONTH], time[TIME_DAY], time[TIME_HOUR], time[TIME_MINUTE],
                          time[TIME_SECOND]);
    fields_put_text(data, "time", text, length);
    fields_put_number(data, "weekday", time[TIME_WEEKDAY]);
}

static enum verdict status_judge(void *state, struct dialog *dialog) {
    uint8_t status[STATUS_READ];
    memcpy(status, dialog->input, sizeof status);
    enum verdict verdict = ks480_status_judge(state, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    fields_put_number(&dialog->data, "version", status[STATUS_VERSION]);
    fields_put_number(&dialog->data, "keys", status[STATUS_KEYS] & ((1 << KEY_COUNT) - 1));
    if (ks480_status_has_clock(state) && ks480_time_decode(status + STATUS_TIME) >= 0)
        time_describe(status + STATUS_TIME, &dialog->data);
    return VERDICT_OK;
}

static enum verdict command_judge(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    const struct native *native = dialog->job.native;
    if (native->flags & NATIVE_DRAWS) {
        adapter->overdrawn = true;
        adapter->ram_wiped = 0;
    }
    adapter->overridden |= (native->flags & NATIVE_SETS) != 0;
    if (native->code == CMD_CLOCK)
        ks480_clock_note(adapter, dialog);
    else if (native->code == CMD_SLEEP)
        adapter->power = dialog->exchange.bytes[PACKET_PAYLOAD];
    else if (native->code == CMD_RESET)
        adapter->power = POWER_RUN;
    adapter->clock.may_lag |= adapter->power == POWER_DEEP_SLEEP;
    return VERDICT_OK;
}

bool ks480_native_plan(const struct ks480 *adapter, struct dialog *dialog) {
    const struct native *native = dialog->job.native;
    if (native->code == CMD_STATUS)
        return ks480_status_request(&dialog->exchange, adapter->setup->transport, status_judge);
    struct payload payload = {0};
    payload_encode(native, dialog->job.arguments, &payload);
    return ks480_command_send(&dialog->exchange, native->code, payload.bytes, payload.length,
                              command_judge);
}
