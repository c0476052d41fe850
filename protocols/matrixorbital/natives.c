/* Checks and runs a native command. Most send their arguments in order. */
#include <stdio.h>
#include <string.h>

#include "protocols/common/lcd_natives.h"
#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

#define STORE_TIME (500 * MSEC)
#define STARTUP_CHARACTER_TIME (12 * MSEC)

enum { CUSTOMER_DATA = MATRIXORBITAL_CUSTOMER_DATA, SERIAL_NUMBER = 2, MORE_KEYS = 0x80 };
enum { STARTUP_BURST = 10 };

/* By the choices of `codes` and `baud`; 0 where there is none. */
static const uint8_t baud_codes[][8] = {{0x53, 0x29, 0xCF, 0x67, 0x33, 0x19, 0x10, 0x08},
                                        {0xFF, 0x81, 0, 0x20, 0x0F}};

static size_t answer_length(const struct native *native) {
    uint8_t command = matrixorbital_native_command(native);
    if (command == CODE_READ_CUSTOMER_DATA)
        return CUSTOMER_DATA;
    return command == CODE_READ_VERSION || command == CODE_READ_MODULE_TYPE ||
           command == CODE_POLL_KEYPAD;
}

static uint8_t baud_code(const struct value *arguments) {
    return baud_codes[arguments[1].integer][arguments[0].integer];
}

bool matrixorbital_native_check(const void *state, const struct native *native,
                                const struct value *arguments, struct problem *problem) {
    const struct matrixorbital_module *module = &((const struct matrixorbital *)state)->module;
    uint8_t command = matrixorbital_native_command(native);
    if (native->code >> 8 & ~module->traits)
        return problem_set(problem, PROBLEM_UNSUPPORTED, "model %s has no such command",
                           module->model);
    if (answer_length(native) && !module->answers)
        return problem_set(problem, PROBLEM_UNSUPPORTED, "the config says answers = false");
    if (command == CODE_WRITE_TEXT && memchr(arguments[0].bytes, CODE_ESCAPE, arguments[0].length))
        return problem_invalid(problem, "data: FE starts a command, and cannot be written");
    if (command == CODE_SET_STARTUP_SCREEN && arguments[0].length != module->columns * module->rows)
        return problem_invalid(problem, "data: expected %u bytes, one for every cell",
                               module->columns * module->rows);
    if (command == CODE_SET_I2C_ADDRESS && arguments[0].integer % 2)
        return problem_invalid(problem, "address: must be even");
    if (command == CODE_SET_BAUD && !baud_code(arguments))
        return problem_invalid(problem, "baud: the old codes have only 1200, 2400, 9600 and 19200");
    return matrixorbital_guard_check(state, command, problem) &&
           lcd_check_argument(native, arguments, "column", module->columns, problem) &&
           lcd_check_argument(native, arguments, "row", module->rows, problem) &&
           lcd_check_argument(native, arguments, "output", module->outputs, problem);
}

static void native_put(const struct matrixorbital_module *module, const struct job *job,
                       struct exchange *exchange) {
    uint8_t command = matrixorbital_native_command(job->native);
    bool output = command == CODE_OUTPUT_ON || command == CODE_OUTPUT_OFF;
    if (output && module->outputs_inverted)
        command = command == CODE_OUTPUT_ON ? CODE_OUTPUT_OFF : CODE_OUTPUT_ON;
    if (command != CODE_WRITE_TEXT)
        PUT_COMMAND(exchange, command);
    if (command == CODE_SET_DATA_LOCK || command == CODE_SAVE_DATA_LOCK)
        exchange_append(exchange, BYTES(0xF5, 0xA0));
    if (command == CODE_SET_BAUD)
        exchange_append(exchange, BYTES(baud_code(job->arguments)));
    else if (!output || module->numbers_outputs)
        lcd_put_arguments(job, exchange);
}

static void answer_decode(uint8_t command, const uint8_t *answer, size_t length,
                          struct fields *data) {
    char text[sizeof "F.F"] = {(char)(answer[0] & ~MORE_KEYS)};
    if (command == CODE_READ_CUSTOMER_DATA) {
        fields_put_bytes(data, "data", answer, length);
    } else if (command == CODE_READ_VERSION) {
        snprintf(text, sizeof text, "%X.%X", answer[0] >> 4, answer[0] & 0xF);
        fields_put_text(data, "version", text, strlen(text));
    } else if (command == CODE_POLL_KEYPAD) {
        fields_put_text(data, "key", text, strlen(text));
        fields_put_boolean(data, "more", answer[0] & MORE_KEYS);
    } else {
        fields_put_number(data, "type", answer[0]);
    }
}

static enum verdict answer_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    size_t length = dialog->exchange.expect;
    if (length == CUSTOMER_DATA && dialog->expired && dialog->input_length == SERIAL_NUMBER)
        length = SERIAL_NUMBER;
    if (dialog->input_length < length)
        return VERDICT_WAIT;
    answer_decode(matrixorbital_native_command(dialog->job.native), dialog->input, length,
                  &dialog->data);
    dialog_consume(dialog, length);
    adapter->awaited = AWAITS_NOTHING;
    return VERDICT_OK;
}

/* Whether or not the command arrives, what it could change is in doubt. */
static void shadow_doubt(struct matrixorbital *adapter, const struct job *job) {
    uint8_t command = matrixorbital_native_command(job->native);
    if (job->native->flags & NATIVE_DRAWS) {
        lcd_forget(&adapter->lcd);
        adapter->set.text_modes = false;
    }
    if (job->native->flags & NATIVE_SETS)
        adapter->overridden = true;
    if (command == CODE_AUTO_SCROLL_ON)
        adapter->set.scroll_stopped = false;
    if (command == CODE_REMEMBER)
        adapter->set.remembering |= job->arguments[0].integer;
}

/* Some modules store each character as it comes, and have room for only a few that wait. */
static bool startup_screen_plan(struct matrixorbital *adapter, struct dialog *dialog) {
    const struct value *screen = &dialog->job.arguments[0];
    struct exchange *exchange = &dialog->exchange;
    size_t end = MIN(STARTUP_BURST, screen->length) + dialog->step;
    size_t start = dialog->step == 0 ? 0 : end - 1;
    if (end > screen->length)
        return false;
    if (start == 0)
        PUT_COMMAND(exchange, CODE_SET_STARTUP_SCREEN);
    exchange_append(exchange, screen->bytes + start, end - start);
    if (end < screen->length)
        return exchange_expect(exchange, 0, STARTUP_CHARACTER_TIME, NULL);
    return matrixorbital_confirm(adapter, exchange, STORE_TIME, matrixorbital_confirmation_judge);
}

static bool command_plan(struct matrixorbital *adapter, struct dialog *dialog) {
    const struct native *native = dialog->job.native;
    struct exchange *exchange = &dialog->exchange;
    usec_t work = native->flags & NATIVE_STORES ? STORE_TIME : 0;
    shadow_doubt(adapter, &dialog->job);
    native_put(&adapter->module, &dialog->job, exchange);
    if (answer_length(native)) {
        adapter->awaited = AWAITS_DATA;
        return exchange_expect(exchange, answer_length(native), MATRIXORBITAL_ANSWER_TIME,
                               answer_judge);
    }
    if (native->flags & NATIVE_RESETS)
        return exchange_expect(exchange, 0, work, NULL);
    return matrixorbital_confirm(adapter, exchange, work, matrixorbital_confirmation_judge);
}

bool matrixorbital_native_plan(struct matrixorbital *adapter, struct dialog *dialog) {
    unsigned questions = matrixorbital_guard_asks(adapter, &dialog->job);
    if (dialog->step == 0)
        matrixorbital_guard_warn(adapter, dialog);
    if (dialog->step < questions)
        return matrixorbital_guard_plan(adapter, &dialog->exchange);
    if (matrixorbital_native_command(dialog->job.native) == CODE_SET_STARTUP_SCREEN)
        return startup_screen_plan(adapter, dialog);
    return dialog->step == questions && command_plan(adapter, dialog);
}
