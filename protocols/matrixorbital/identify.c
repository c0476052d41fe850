/* Which module answers, by the maker's number for it. */
#include <string.h>

#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

/* An answer is one bare byte, so only their number tells a module from an echo or from noise. */
enum { QUESTIONS = 5 };

/* The OLED and PLED modules have no model here, as no source says whose commands they take. */
static const struct known_kind {
    const char *model;
    unsigned columns, rows;
    uint8_t types[8];
} known_kinds[] = {
    {"lcd", 8, 2, {0x01, 0x43}},
    {"lcd", 16, 4, {0x04}},
    {"lcd", 20, 2, {0x02, 0x03}},
    {"lcd", 20, 4, {0x05, 0x44}},
    {"lcd", 40, 2, {0x06, 0x46}},
    {"lcd", 40, 4, {0x07}},
    {"lk", 8, 2, {0x48}},
    {"lk", 16, 2, {0x34, 0x3C, 0x3E, 0x3F, 0x40, 0x5B}},
    {"lk", 20, 2, {0x08, 0x36, 0x55}},
    {"lk", 20, 4, {0x09, 0x2B, 0x2C, 0x35, 0x38, 0x41, 0x57}},
    {"lk", 40, 2, {0x33, 0x4B, 0x76, 0x77}},
    {"lk", 40, 4, {0x0A, 0x31, 0x71, 0x73, 0x74, 0x75}},
    {"vfd", 16, 2, {0x32}},
    {"vfd", 20, 2, {0x0B}},
    {"vfd", 20, 4, {0x0C, 0x45}},
    {"vfd", 40, 2, {0x0D, 0x47}},
    {"vk", 16, 2, {0x3B}},
    {"vk", 20, 2, {0x0E, 0x37, 0x56}},
    {"vk", 20, 4, {0x0F, 0x39, 0x58}},
    {"vk", 40, 2, {0x49, 0x4C}},
    {"vk", 40, 4, {0x4A}},
    {NULL, 16, 2, {0x10, 0x3A}},
    {NULL, 20, 2, {0x11, 0x3D, 0x42}},
    {NULL, 20, 4, {0x12, 0x4D}},
};

/* Numbers that the sources give to a second product, or to several of different sizes. */
static const struct {
    uint8_t first, last;
    const char *product;
} other_meanings[] = {
    {0x03, 0x03, "an OLED0821"},
    {0x04, 0x04, "an OLED2041"},
    {0x10, 0x12, "a graphic GLC module"},
    {0x17, 0x1A, "a DevDevil"},
    {0x1B, 0x1D, "a VK246"},
    {0x2D, 0x30, "an OK module for USB or RS-422"},
    {0x32, 0x32, "an LK162B-7T"},
    {0x3C, 0x3C, "a MOS-AP-162A"},
    {0x3E, 0x41, "a MOS module"},
    {0x4F, 0x51, "a MOS, MOI or MOU module"},
    {0x59, 0x5A, "an RS-422 module"},
    {0x74, 0x74, "a VK404-25"},
};

static const struct known_kind *kind_find(uint8_t type) {
    for (size_t i = 0; type && i < COUNT_OF(known_kinds); i++)
        if (memchr(known_kinds[i].types, type, sizeof known_kinds[i].types))
            return &known_kinds[i];
    return NULL;
}

static const char *other_meaning_find(uint8_t type) {
    for (size_t i = 0; i < COUNT_OF(other_meanings); i++)
        if (type >= other_meanings[i].first && type <= other_meanings[i].last)
            return other_meanings[i].product;
    return NULL;
}

static void type_describe(struct dialog *dialog, uint8_t type) {
    const struct known_kind *kind = kind_find(type);
    const char *other = other_meaning_find(type);
    if (other)
        dialog_warn(dialog, "its module type, 0x%02X, %s %s", type,
                    kind ? "can also mean" : "means", other);
    else if (!kind)
        dialog_warn(dialog, "its module type, 0x%02X, is no known character display", type);
    if (!kind)
        return;
    if (kind->model)
        fields_put_text(&dialog->data, "model", kind->model, strlen(kind->model));
    fields_put_number(&dialog->data, "columns", kind->columns);
    fields_put_number(&dialog->data, "rows", kind->rows);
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
