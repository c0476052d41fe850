/* The commands of the data sheet. */
#include "protocols/ht16k33/adapter.h"

/* Beside a command's code. */
enum { READS = 0x100 };

const struct native ht16k33_natives[] = {
    {"system_setup", HT_SYSTEM, NATIVE_SETS,
     PARAMS(BOOLEAN_PARAM("oscillator", "whether the chip runs")), "wake the chip, or stand by"},
    {"display_setup", HT_DISPLAY, NATIVE_SETS,
     PARAMS(OPTIONAL_CHOICE("blink", CHOICES("off", "2", "1", "0.5"), "off", "in hertz"),
            OPTIONAL_BOOLEAN("on", "true", "the LEDs are lit")),
     "light or darken it, and choose how fast it blinks"},
    {"row_int_set", HT_ROW_15, NATIVE_SETS,
     PARAMS(OPTIONAL_BOOLEAN("active_high", "false", "the interrupt's level"),
            OPTIONAL_BOOLEAN("interrupt", "false", "or else it drives LEDs")),
     "choose what the pin ROW15 does"},
    {"dimming_set", HT_DIMMING, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("level", 0, DUTY_STEPS - 1, "the duty in sixteenths, less one")),
     "set the brightness"},
    {"write_ram", HT_RAM, NATIVE_DRAWS,
     PARAMS(OPTIONAL_INTEGER("address", 0, RAM_SIZE - 1, "0", "of the first byte"),
            BYTES_PARAM("data", 1, RAM_SIZE, "the bytes")),
     "write to the display's memory"},
    {"read_ram", READS | HT_RAM, NATIVE_REPEATABLE, NULL, "all 16 bytes of that memory"},
    {"read_keys", READS | HT_KEYS, 0, NULL, "the six bytes of keys, which this clears"},
    {"read_interrupt", READS | HT_INTERRUPT, NATIVE_REPEATABLE, NULL,
     "not 0 while a press waits to be read"},
    {0},
};

static enum verdict read_judge(void *state, struct dialog *dialog) {
    (void)state;
    if (dialog->input_length < dialog->exchange.expect)
        return VERDICT_WAIT;
    fields_put_bytes(&dialog->data, "data", dialog->input, dialog->input_length);
    dialog_consume(dialog, dialog->input_length);
    return VERDICT_OK;
}

static bool read_plan(struct exchange *exchange, uint8_t code) {
    size_t length = code == HT_RAM ? RAM_SIZE : code == HT_KEYS ? KEY_BYTES : 1;
    exchange_append(exchange, &code, 1);
    return exchange_expect(exchange, length, 0, read_judge);
}

static void ram_put(struct ht16k33 *adapter, const struct value *arguments,
                    struct exchange *exchange) {
    const struct value *data = &arguments[1];
    exchange_append(exchange, BYTES(HT_RAM | arguments[0].integer));
    exchange_append(exchange, data->bytes, data->length);
    for (size_t i = 0; i < data->length; i++)
        adapter->ram[(arguments[0].integer + i) % RAM_SIZE] = data->bytes[i];
}

/* Its arguments are its low bits, high first. */
static void control_put(struct ht16k33 *adapter, const struct job *job, struct exchange *exchange) {
    static const uint8_t codes[CONTROLS] = {HT_SYSTEM, HT_ROW_15, HT_DIMMING, HT_DISPLAY};
    unsigned bits = 0, control = 0;
    for (size_t i = 0; i < params_count(job->native->arguments); i++)
        bits = bits << 1 | job->arguments[i].integer;
    while (control < CONTROLS - 1 && codes[control] != job->native->code)
        control++;
    adapter->sent[control] = codes[control] | bits;
    exchange_append(exchange, &adapter->sent[control], 1);
}

bool ht16k33_native_plan(struct ht16k33 *adapter, struct dialog *dialog) {
    unsigned code = dialog->job.native->code;
    if (dialog->step > 0)
        return false;
    if (code & READS)
        return read_plan(&dialog->exchange, code & ~READS);
    if (code == HT_RAM)
        ram_put(adapter, dialog->job.arguments, &dialog->exchange);
    else
        control_put(adapter, &dialog->job, &dialog->exchange);
    return true;
}
