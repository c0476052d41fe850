/* The Nexus BIFC, a serial decoder for up to 16 seven-segment digits. */
#include "protocols/bifc/adapter.h"

#include "protocols/bifc/emulator/emulator.h"

/* A restart announces itself, so a check only has to find a board that went away. */
#define CHECK_INTERVAL (5 * SECOND)

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct bifc_line_map *map = &((struct bifc *)state)->line_map;
    capabilities->dimmable = true;
    capabilities->check_interval = CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);

    if (!bifc_line_map_parse(map, setup->options, problem))
        return false;
    for (unsigned i = 0; i < map->line_count; i++) {
        struct line line = {
            .kind = LINE_7SEG, .columns = map->columns[i], .bits = 8, .points = true};
        if (!capabilities_add_line(capabilities, line, problem))
            return false;
    }
    return true;
}

static void forget(void *state) {
    struct bifc *adapter = state;
    *adapter = (struct bifc){.line_map = adapter->line_map, .hellos = adapter->hellos + 1};
    bifc_shadow_forget(&adapter->shadow);
}

static bool plan(void *state, struct dialog *dialog) {
    struct bifc *adapter = state;
    bool first = dialog->step == 0;
    if (first && dialog->job.kind == JOB_CHECK)
        bifc_check_begin(adapter);
    if (adapter->fillers_due > 0)
        return bifc_check_continue(adapter, dialog);
    if (adapter->prompts > 0)
        return bifc_command_continue(adapter, dialog);

    switch (dialog->job.kind) {
    case JOB_HELLO:
        return !adapter->in_step && bifc_hello_send(adapter, dialog);
    case JOB_SETUP:
        return first && bifc_refusal_learn(dialog);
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
