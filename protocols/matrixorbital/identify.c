/* Which module answers, by the maker's number for it. */
#include <string.h>

#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

/* An answer is one bare byte, so only their number tells a module from an echo or from noise. */
enum { QUESTIONS = 5 };

static const struct known_type {
    uint8_t type;
    const char *model;
    unsigned columns, rows;
} known_types[] = {
    {0x01, "lcd", 8, 2},  {0x03, "lcd", 20, 2}, {0x04, "lcd", 16, 4}, {0x05, "lcd", 20, 4},
    {0x06, "lcd", 40, 2}, {0x07, "lcd", 40, 4}, {0x08, "lk", 20, 2},  {0x09, "lk", 20, 4},
    {0x0A, "lk", 40, 4},  {0x0B, "vfd", 20, 2}, {0x0C, "vfd", 20, 4}, {0x0D, "vfd", 40, 2},
    {0x0E, "vk", 20, 2},  {0x0F, "vk", 20, 4},  {0x31, "lk", 40, 4},  {0x32, "vfd", 16, 2},
    {0x33, "lk", 40, 2},  {0x34, "lk", 16, 2},  {0x35, "lk", 20, 4},  {0x36, "lk", 20, 2},
    {0x37, "vk", 20, 2},  {0x38, "lk", 20, 4},  {0x39, "vk", 20, 4},  {0x3B, "vk", 16, 2},
};

static void type_describe(struct dialog *dialog, uint8_t type) {
    for (size_t i = 0; i < COUNT_OF(known_types); i++) {
        const struct known_type *known = &known_types[i];
        if (known->type != type)
            continue;
        fields_put_text(&dialog->data, "model", known->model, strlen(known->model));
        fields_put_number(&dialog->data, "columns", known->columns);
        fields_put_number(&dialog->data, "rows", known->rows);
        return;
    }
    dialog_warn(dialog, "its module type, 0x%02X, is no known character display", type);
}

static enum verdict types_judge(void *state, struct dialog *dialog) {
    const struct matrixorbital *adapter = state;
    if (!dialog->expired)
        return VERDICT_WAIT;
    uint8_t expected[QUESTIONS];
    memset(expected, adapter->module_type, QUESTIONS);
    if (dialog->input_length != QUESTIONS || memcmp(dialog->input, expected, QUESTIONS) != 0)
        return dialog_lose(dialog, "it does not answer each question once");
    dialog_consume(dialog, QUESTIONS);
    type_describe(dialog, adapter->module_type);
    return VERDICT_OK;
}

bool matrixorbital_identity_plan(struct exchange *exchange) {
    for (int i = 0; i < QUESTIONS; i++)
        PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    /* Text earns nothing, unless the device answers whatever comes. */
    exchange_append(exchange, BYTES(' '));
    return exchange_expect(exchange, QUESTIONS, MATRIXORBITAL_ANSWER_TIME, types_judge);
}
