/*
 * Native commands that mean something else to some modules, and do lasting harm there.
 *
 * Old and new firmware share their module types. But an old one has a serial number of 2 bytes
 * where a new one has 16 of customer data.
 */
#include <string.h>

#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

enum { NEW_ANSWER = MATRIXORBITAL_CUSTOMER_DATA + 1 };

/* The LK202-24-USB, LK204-24-USB and PK202-24-USB. */
static const uint8_t types_with_fans[] = {0x36, 0x38, 0x42};

bool matrixorbital_guard_check(const struct matrixorbital *adapter, uint8_t command,
                               struct problem *problem) {
    if ((command != CODE_SAVE_CHARACTER && command != CODE_LOAD_CHARACTERS) ||
        !memchr(types_with_fans, adapter->module_type, sizeof types_with_fans))
        return true;
    return problem_set(problem, PROBLEM_UNSUPPORTED,
                       "module type 0x%02X would take this as a command for its fans",
                       adapter->module_type);
}

static enum verdict firmware_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    size_t length = dialog->input_length;
    bool ends = length > 0 && dialog->input[length - 1] == adapter->module_type;
    if (!ends || (length < NEW_ANSWER && !dialog->expired))
        return VERDICT_WAIT;
    dialog_consume(dialog, length);
    adapter->awaited = AWAITS_NOTHING;
    if (length >= NEW_ANSWER)
        return VERDICT_OK;
    if (matrixorbital_native_command(dialog->job.native) == CODE_SET_BAUD)
        return dialog_refuse(dialog,
                             "this looks like an old module, which a wrong code leaves deaf; add "
                             "\"codes\": \"old\" if its manual gives 0x20 for 9600 baud, or "
                             "\"new\" if it gives 0x67");
    return dialog_refuse(dialog, "this looks like an old module, which would keep the first two "
                                 "bytes for ever as its serial number");
}

static bool needs_new_firmware(const struct matrixorbital *adapter, const struct job *job) {
    uint8_t command = matrixorbital_native_command(job->native);
    return adapter->module.traits & TRAIT_GENUINE &&
           (command == CODE_WRITE_CUSTOMER_DATA ||
            (command == CODE_SET_BAUD && !job->arguments[1].given));
}

bool matrixorbital_guard_asks(const struct matrixorbital *adapter, const struct job *job) {
    return adapter->module.answers && needs_new_firmware(adapter, job);
}

bool matrixorbital_guard_plan(struct matrixorbital *adapter, struct exchange *exchange) {
    PUT_COMMAND(exchange, CODE_READ_CUSTOMER_DATA);
    PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    adapter->awaited = AWAITS_DATA;
    return exchange_expect(exchange, NEW_ANSWER, MATRIXORBITAL_ANSWER_TIME, firmware_judge);
}

void matrixorbital_guard_warn(const struct matrixorbital *adapter, struct dialog *dialog) {
    const struct native *native = dialog->job.native;
    uint8_t command = matrixorbital_native_command(native);
    if (!adapter->module.answers && needs_new_firmware(adapter, &dialog->job))
        dialog_warn(
            dialog,
            "%s can harm an old module, and with answers = false none can be told from a new one",
            native->name);
    if (adapter->module.traits & TRAIT_ADAFRUIT &&
        (command == CODE_SET_STARTUP_SCREEN || command == CODE_SAVE_CHARACTER))
        dialog_warn(dialog,
                    "on the backpack, set_startup_screen and save_character damage each other");
}
