/* How the commands of native_table.c are checked and sent, and their answers decoded. */
#include <string.h>

#include "protocols/its/adapter.h"

enum native_stage { STAGE_COMMAND, STAGE_CONFIRM, STAGE_REPORT, STAGE_VERIFY, STAGE_DONE };

/* Indices of arguments. */
enum { BANK = 0, PLACE = 1, STRING = 1, COUNT = 2, DATA = 2, KIND = 3 };

/* In the order of the arguments of set_status. */
static const struct {
    const char *name;
    uint8_t bit;
} status_bits[] = {
    {"bank1", ITS_STATUS_BANK1},         {"bank2", ITS_STATUS_BANK2},
    {"decrement", ITS_STATUS_DECREMENT}, {"power_led", ITS_STATUS_POWER_LED},
    {"literal", ITS_STATUS_LITERAL},
};

static enum its_command native_command(const struct native *native) {
    return native->code & ITS_NATIVE_COMMAND;
}

static unsigned native_bank(const struct value *arguments) {
    return (unsigned)arguments[BANK].integer - 1;
}

static const uint8_t *value_bytes(const struct value *value) {
    return value->bytes ? value->bytes : (const uint8_t *)value->text;
}

static struct its_buffer buffer_from(const struct value *arguments) {
    enum its_mode mode = ITS_MODE_14SEG + arguments[KIND].integer;
    unsigned groups = (unsigned)arguments[COUNT].integer / ITS_BLOCK;
    unsigned length = groups ? its_buffer_length(its_mode_kind(mode), groups) : 0;
    return (struct its_buffer){{(unsigned)arguments[PLACE].integer, length}, mode};
}

static uint8_t status_from(const struct value *arguments) {
    uint8_t status = 0;
    for (size_t i = 0; i < COUNT_OF(status_bits); i++)
        status |= arguments[i].integer ? status_bits[i].bit : 0;
    return status;
}

static void arguments_append(struct exchange *command, const struct native *native,
                             const struct value *arguments) {
    size_t count = params_count(native->arguments);
    for (size_t i = native->code & ITS_NATIVE_BANKED ? PLACE : 0; i < count; i++) {
        if (native->arguments[i].type == PARAM_INTEGER)
            exchange_append(command, BYTES(arguments[i].integer));
        else
            exchange_append(command, value_bytes(&arguments[i]), arguments[i].length);
    }
}

/* All that follows the ESC, or a string. */
static void command_build(struct exchange *command, const struct its *adapter,
                          const struct native *native, const struct value *arguments) {
    command->length = 0;
    if (!(native->code & ITS_NATIVE_STRING))
        exchange_append(command, BYTES(native_command(native)));
    if (native->code == ITS_STATUS) {
        exchange_append(command, BYTES(status_from(arguments)));
    } else if (native->code == ITS_SELECT) {
        exchange_append(command, BYTES(adapter->setup->address));
    } else if (native->code == ITS_UPLOAD_FONT) {
        size_t skipped = adapter->second_try ? 0 : 2;
        exchange_append(command, arguments[0].bytes + skipped, ITS_FONT_SIZE - skipped);
    } else if (native->code == (ITS_BUFFER | ITS_NATIVE_BANKED)) {
        long groups = arguments[COUNT].integer / ITS_BLOCK;
        long place = groups ? arguments[PLACE].integer / ITS_BLOCK << 4 | groups : 0;
        exchange_append(command, BYTES(place, buffer_from(arguments).mode));
    } else {
        arguments_append(command, native, arguments);
    }
}

static void status_put(struct fields *data, uint8_t status) {
    fields_put_number(data, "value", status);
    for (size_t i = 0; i < COUNT_OF(status_bits); i++)
        fields_put_boolean(data, status_bits[i].name, status & status_bits[i].bit);
}

static void buffer_put(struct fields *data, struct its_buffer buffer) {
    fields_put_boolean(data, "defined", buffer.span.length > 0);
    if (buffer.span.length == 0)
        return;
    const char *kind = line_kind_names[its_mode_kind(buffer.mode)];
    fields_put_number(data, "start", buffer.span.start);
    fields_put_number(data, "end", buffer.span.start + buffer.span.length - 1);
    fields_put_text(data, "kind", kind, strlen(kind));
}

static void banner_put(struct fields *data, const struct its_boot *boot) {
    size_t length = 0;
    while (length < boot->banner_length && boot->banner[length] >= ' ' &&
           boot->banner[length] <= '~')
        length++;
    fields_put_text(data, "banner", (const char *)boot->banner, length);
}

/* Decodes `adapter->data`. */
static void answer_put(const struct its *adapter, struct dialog *dialog) {
    struct fields *data = &dialog->data;
    switch (native_command(dialog->job.native)) {
    case ITS_READ_BLOCK:
    case ITS_DOWNLOAD_FONT:
        fields_put_bytes(data, "data", adapter->data, adapter->data_length);
        break;
    case ITS_STATUS:
        status_put(data, adapter->data[0]);
        break;
    case ITS_BUFFER:
        buffer_put(data, its_buffer_decode(adapter->data));
        break;
    case ITS_RESTART:
        banner_put(data, &adapter->boot);
        break;
    default:
        fields_put_number(data, "value", adapter->data[0]);
    }
}

/* A font of a size that the controller refuses is not stored, so the other size can be tried. */
static enum verdict command_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    const struct native *native = dialog->job.native;
    enum verdict verdict = its_hear(adapter, dialog);
    if (verdict == VERDICT_REFUSED && native->code == ITS_UPLOAD_FONT && !adapter->second_try) {
        adapter->second_try = true;
        return VERDICT_OK;
    }
    if (verdict != VERDICT_OK)
        return verdict;
    struct its_answer answer = its_answer_to(&dialog->exchange, false);
    adapter->stage = STAGE_DONE;
    if (native->flags & NATIVE_DRAWS)
        its_bank_forget(adapter, its_current_bank(adapter));
    if (native->code == ITS_UPLOAD_FONT)
        adapter->stage = STAGE_VERIFY;
    else if (answer.restart != RESTART_NEVER)
        adapter->stage = STAGE_REPORT;
    else if (!answer.bytes)
        adapter->stage = STAGE_CONFIRM;
    return VERDICT_OK;
}

static enum verdict string_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    its_bank_forget(adapter, native_bank(dialog->job.arguments));
    adapter->stage = STAGE_DONE;
    return VERDICT_OK;
}

/* The first two bytes of a font file are the command, which the device need not keep. */
static enum verdict font_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    adapter->stage = STAGE_DONE;
    for (unsigned i = 2; i < ITS_FONT_SIZE; i++)
        if (adapter->data[i] != dialog->job.arguments[0].bytes[i])
            return dialog_lose(dialog, "the font reads back wrong at byte %u; upload it again", i);
    return VERDICT_OK;
}

static bool command_plan(const struct its *adapter, struct dialog *dialog) {
    const struct native *native = dialog->job.native;
    if ((native->code & ITS_NATIVE_BANKED) &&
        its_bank_plan(adapter, dialog, native_bank(dialog->job.arguments)))
        return true;
    struct exchange command;
    command_build(&command, adapter, native, dialog->job.arguments);
    if (native->code & ITS_NATIVE_STRING)
        return its_string_send(adapter, dialog, command.bytes, command.length, string_judge);
    return its_send(adapter, dialog, command.bytes, command.length, command_judge);
}

/* Data could be the start of a banner or of an error. It counts once a test is answered next. */
bool its_native_plan(const struct its *adapter, struct dialog *dialog) {
    if (its_is_measurement(native_command(dialog->job.native)))
        return its_read_plan(adapter, dialog);
    switch (adapter->stage) {
    case STAGE_COMMAND:
        return command_plan(adapter, dialog);
    case STAGE_CONFIRM:
        return its_send(adapter, dialog, BYTES(ITS_TEST), its_stage_judge);
    case STAGE_REPORT:
        answer_put(adapter, dialog);
        return false;
    case STAGE_VERIFY:
        return its_send(adapter, dialog, BYTES(ITS_DOWNLOAD_FONT), font_judge);
    default:
        return false;
    }
}

static bool string_check(const struct value *value, struct problem *problem) {
    for (size_t i = 0; i < value->length; i++) {
        uint8_t byte = value_bytes(value)[i];
        if (value->bytes && byte > ITS_DIGIT_BLANK && byte < ' ')
            return problem_invalid(problem, "data: %02X is not in 00 to 11 or 20 to FF", byte);
        if (!value->bytes && (byte < ' ' || byte > '~'))
            return problem_invalid(problem, "text: only printable ASCII; write_string takes codes");
    }
    return true;
}

static bool block_check(const struct value *arguments, size_t length, struct problem *problem) {
    if ((size_t)arguments[PLACE].integer + length <= ITS_BANK_SIZE)
        return true;
    return problem_invalid(problem, "address: %zu bytes from %ld pass the end of the bank, %d",
                           length, arguments[PLACE].integer, ITS_BANK_SIZE - 1);
}

static bool definition_check(const struct its *adapter, const struct value *arguments,
                             struct problem *problem) {
    struct its_buffer buffer = buffer_from(arguments);
    if (arguments[PLACE].integer % ITS_BLOCK != 0 || arguments[COUNT].integer % ITS_BLOCK != 0)
        return problem_invalid(problem, "start and count must be multiples of %d", ITS_BLOCK);
    if (buffer.span.start + buffer.span.length > ITS_BANK_SIZE)
        return problem_invalid(problem, "count: the buffer's %u bytes from %u pass the bank's end",
                               buffer.span.length, buffer.span.start);
    return its_buffer_check(adapter, native_bank(arguments), buffer, problem);
}

/* The echo of some pointers is also the letter that refuses them, so these are not sent. */
static bool pointer_check(const struct its *adapter, enum its_command command,
                          const struct value *arguments, struct problem *problem) {
    const struct its_bank *bank = &adapter->banks[native_bank(arguments)];
    unsigned pointer = (unsigned)arguments[PLACE].integer;
    struct its_span indicators = {bank->pointer_base,
                                  bank->buffer.span.length / (bank->pointer_in_bytes ? 1 : 2)};
    if (command == ITS_DIGIT_POINTER && its_span_has(bank->buffer.span, pointer))
        return problem_invalid(problem, "address: %u is in the character buffer", pointer);
    if (command == ITS_CHARACTER_POINTER && bank->buffer_known &&
        !its_span_has(indicators, pointer))
        return problem_invalid(problem, "position: %u is outside the character buffer", pointer);
    return true;
}

static bool arguments_check(const struct its *adapter, const struct native *native,
                            const struct value *arguments, struct problem *problem) {
    switch (native->code & ~ITS_NATIVE_BANKED) {
    case ITS_NATIVE_STRING:
        return string_check(&arguments[STRING], problem);
    case ITS_WRITE_BLOCK:
        return block_check(arguments, arguments[DATA].length, problem);
    case ITS_READ_BLOCK:
        return block_check(arguments, (size_t)arguments[COUNT].integer, problem);
    case ITS_BUFFER:
        return definition_check(adapter, arguments, problem);
    case ITS_DIGIT_POINTER:
    case ITS_CHARACTER_POINTER:
        return pointer_check(adapter, native_command(native), arguments, problem);
    case ITS_UPLOAD_FONT:
        return memcmp(arguments[0].bytes, BYTES(ITS_ESCAPE, ITS_UPLOAD_FONT)) == 0 ||
               problem_invalid(problem, "data: a font file starts with 1B 3F");
    case ITS_SELECT:
        return its_on_bus(adapter) || problem_set(problem, PROBLEM_UNSUPPORTED,
                                                  "select_slave: this display has no address");
    default:
        return true;
    }
}

bool its_native_check(const void *state, const struct native *native, const struct value *arguments,
                      struct problem *problem) {
    const struct its *adapter = state;
    if (!arguments_check(adapter, native, arguments, problem))
        return false;
    struct exchange command;
    command_build(&command, adapter, native, arguments);
    if (its_on_bus(adapter) && its_has_select(command.bytes, command.length))
        return problem_invalid(problem, "the bytes 1B 3A would select another slave on the bus");
    return true;
}
