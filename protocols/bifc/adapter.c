/* The Nexus BIFC, a serial decoder for up to 16 seven-segment digits. */
#include "protocols/bifc/adapter.h"

#include "protocols/bifc/emulator/emulator.h"

/* A restart announces itself, so a check only has to find a board that went away. */
#define CHECK_INTERVAL (5 * SECOND)

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    (void)state;
    capabilities->dimmable = true;
    capabilities->check_interval = CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);

    unsigned columns = (unsigned)setup->options[OPTION_COLUMNS].integer;
    struct line line = {.kind = LINE_7SEG, .columns = columns, .bits = 8, .points = true};
    return capabilities_add_line(capabilities, line, problem);
}

static void forget(void *state) {
    struct bifc *adapter = state;
    *adapter = (struct bifc){0};
    bifc_shadow_forget(&adapter->shadow);
}

static bool plan(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    bool first = dialog->step == 0;
    if (adapter->prompts > 0)
        return bifc_command_continue(adapter, dialog);

    switch (dialog->job.kind) {
    case JOB_HELLO:
        return !adapter->in_step && bifc_filler_send(adapter, dialog);
    case JOB_CHECK:
        return first && bifc_filler_send(adapter, dialog);
    case JOB_DRAW:
        return bifc_draw_plan(adapter, dialog);
    case JOB_NATIVE:
        return first && bifc_command_begin(adapter, dialog, bifc_native_command(&dialog->job));
    default:
        return false;
    }
}

/* Any other byte may be a damaged prompt, or the answer to noise that began a command. */
static enum verdict overhear(void *state, struct dialog *dialog) {
    (void)state;
    bool ready = dialog->input[0] == BIFC_READY;
    dialog_consume(dialog, dialog->input_length);
    return dialog_lose(dialog,
                       ready ? "the board has restarted" : "bytes came that nothing had asked for");
}

const struct protocol bifc_protocol = {
    .name = "bifc",
    .manufacturer = "Nexus Machines",
    .model = "BIFC",
    .wiring = {.transports = 1 << TRANSPORT_SERIAL, .bauds = (const unsigned[]){2400, 0}},
    .options = bifc_options,
    .natives = bifc_natives,
    .emulator = &bifc_emulator,
    .example = "columns = 8\n",
    .demo = "{\"line1\": {\"clock\": \"%H-%M-%S\"}}",
    .guesses = "columns = 8 ; check: how many digits are fitted\n",
    .state_size = sizeof(struct bifc),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = overhear,
};
