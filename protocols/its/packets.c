#include "protocols/its/packets.h"

#include <string.h>

/* The manual gives typical times only, so each of these has room to spare. */
#define QUICK_TIME (2 * MSEC)
#define SAVE_TIME (40 * MSEC)
#define MEASURE_TIME (400 * MSEC)
#define FONT_TIME (300 * MSEC)
#define RESTART_TIME (300 * MSEC) /* boot.c waits on for a slower one */
#define QUERY_TIME SECOND         /* "more than 500 ms" */

#define TEST_SENTENCE "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG"
#define LONGEST_ERROR "ADDRESS IS OUT OF RANGE"

static const struct error {
    const char *text;
    uint8_t letter;
    bool in_step; /* the device had the whole command */
} errors[] = {
    {"ERROR", 'E', true},
    {"WRONG VALUE", 'W', true},
    {"INCORRECT VALUE", 'U', true},
    {LONGEST_ERROR, 'A', true},
    {"TIMEOUT ERROR", 'T', false},
    {"PARAMETER MISSING", 'P', false},
    {"WRONG COMMAND CODE", 'R', false},
};

static struct its_answer message(const char *text, usec_t wait) {
    return (struct its_answer){strlen(text), (const uint8_t *)text, wait, RESTART_NEVER};
}

static struct its_answer data(size_t length, usec_t wait) {
    return (struct its_answer){.length = length, .wait = wait};
}

static struct its_answer restart_after(size_t length, usec_t wait, enum its_restart restart) {
    return (struct its_answer){.length = length, .wait = wait, .restart = restart};
}

struct its_answer its_answer_to(const struct exchange *exchange, bool literal) {
    const uint8_t *last = &exchange->bytes[exchange->length - 1];
    const char *done = literal ? "DONE" : "D";
    bool query = exchange->length == 2;
    switch (exchange->bytes[1]) {
    case ITS_TEST:
        return message(literal ? TEST_SENTENCE : "t", QUICK_TIME);
    case ITS_FILL:
        return message(done, QUICK_TIME);
    case ITS_SAVE:
        return message(done, SAVE_TIME);
    case ITS_UPLOAD_FONT:
        return message(done, ITS_SILENCE + FONT_TIME);
    case ITS_WRITE_BLOCK:
        return message(literal ? "OK" : "O", 2 * ITS_SILENCE);
    case ITS_READ_BYTE:
        return data(1, QUICK_TIME);
    case ITS_READ_BLOCK:
        return data(*last, QUICK_TIME);
    case ITS_DOWNLOAD_FONT:
        return data(ITS_FONT_SIZE, SAVE_TIME);
    case ITS_INPUT_VOLTAGE:
    case ITS_SUPPLY_VOLTAGE:
    case ITS_LIGHT:
        return data(2, MEASURE_TIME);
    case ITS_RESTART:
        return restart_after(0, RESTART_TIME, RESTART_ALWAYS);
    case ITS_BUFFER:
        return query ? restart_after(ITS_BUFFER_ANSWER, QUERY_TIME, RESTART_MAYBE)
                     : restart_after(ITS_BUFFER_ANSWER, RESTART_TIME, RESTART_ALWAYS);
    default:
        return query ? data(1, QUERY_TIME)
                     : (struct its_answer){1, last, QUICK_TIME, RESTART_NEVER};
    }
}

size_t its_answer_room(struct its_answer answer, bool literal) {
    size_t length = answer.length + (answer.restart == RESTART_ALWAYS ? ITS_LONGEST_BANNER : 0);
    return literal ? MAX(length, strlen(LONGEST_ERROR)) : length;
}

/* Whether one of the two starts with the other. */
static bool agrees(const uint8_t *bytes, size_t length, const char *text) {
    return memcmp(bytes, text, MIN(length, strlen(text))) == 0;
}

bool its_has_banner(const uint8_t *bytes, size_t length) {
    static const char tail[] = "CA2X16"; /* its first letter may have passed for an answer */
    if (length == 0)
        return false;
    return agrees(bytes, length, "DCA2X16") || agrees(bytes, length, "MCA2X16") ||
           agrees(bytes, length, tail) || memmem(bytes, length, tail, strlen(tail));
}

bool its_ends_banner(const uint8_t *bytes, size_t length) {
    static const char *const endings[] = {"DCA2X16", "-RS232C", "-RFCOMM", "-TTL"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        size_t tail = strlen(endings[i]);
        if (length >= tail && memcmp(bytes + length - tail, endings[i], tail) == 0)
            return true;
    }
    return false;
}

bool its_has_select(const uint8_t *bytes, size_t length) {
    return memmem(bytes, length, BYTES(ITS_ESCAPE, ITS_SELECT));
}

static enum verdict error_judge(struct dialog *dialog, const struct error *error) {
    dialog_consume(dialog, dialog->input_length);
    if (error->in_step)
        return dialog_refuse(dialog, "the controller answered %s", error->text);
    return dialog_lose(dialog, "the controller answered %s", error->text);
}

enum verdict its_surprise_judge(struct dialog *dialog, bool literal) {
    const uint8_t *input = dialog->input;
    size_t length = dialog->input_length;
    if (length == 0)
        return VERDICT_WAIT;
    for (const struct error *error = errors; error < errors + COUNT_OF(errors); error++) {
        if (length == 1 && input[0] == error->letter && (!literal || dialog->expired))
            return error_judge(dialog, error);
        if (!agrees(input, length, error->text))
            continue;
        /* Only silence tells whether exclamation marks follow. */
        if (!dialog->expired)
            return VERDICT_WAIT;
        if (length >= strlen(error->text))
            return error_judge(dialog, error);
    }
    if (its_has_banner(input, length))
        return dialog_lose(dialog, "the controller restarted");
    return dialog_lose(dialog, "unexpected answer %02X to command %02X", input[0],
                       dialog->exchange.bytes[1]);
}

bool its_is_measurement(enum its_command command) {
    return command == ITS_LIGHT || command == ITS_INPUT_VOLTAGE || command == ITS_SUPPLY_VOLTAGE;
}

static int from_bcd(uint8_t byte) {
    return byte >> 4 > 9 || (byte & 0x0F) > 9 ? -1 : (byte >> 4) * 10 + (byte & 0x0F);
}

int its_measurement_decode(enum its_command command, enum its_number_format format,
                           const uint8_t *bytes) {
    int high = format == ITS_BCD ? from_bcd(bytes[0]) : bytes[0];
    int low = format == ITS_BCD ? from_bcd(bytes[1]) : bytes[1];
    int base = command == ITS_LIGHT && format == ITS_BINARY ? 256 : 100;
    if (high < 0 || low < 0 || low >= base)
        return -1;
    int number = high * base + low;
    return command == ITS_LIGHT && number > ITS_MAX_LIGHT ? -1 : number;
}
