/* What the module sends: bare answers, with keys among them, or the backpack's banner. */
#include <string.h>

#include "protocols/matrixorbital/adapter.h"
#include "protocols/matrixorbital/packets.h"

#define BACKPACK_BOOT_TIME (1400 * MSEC)
#define STRAY_TIME (3 * SECOND)

/* Several module types are a key's letter. */
static bool may_be_late_answer(const struct matrixorbital *adapter, usec_t now, uint8_t byte) {
    if (!adapter->module.answers)
        return false;
    if (!adapter->greeted || adapter->awaited == AWAITS_DATA)
        return true;
    return byte == adapter->module_type &&
           (adapter->awaited == AWAITS_TYPE || now < adapter->strays_until);
}

/*
 * A key sends its letter when it goes down, and the small letter when it comes up. The module
 * forgets to do the latter when it restarts, so a second press in a row gives a restart away.
 */
static enum verdict key_take(struct matrixorbital *adapter, struct dialog *dialog, uint8_t byte) {
    const char *letters = adapter->module.key_letters;
    bool down = byte < 'a';
    const char *letter = strchr(letters, down ? byte : byte - ('a' - 'A'));
    if (!letter || !*letter || may_be_late_answer(adapter, dialog->now.monotonic, byte))
        return VERDICT_OK;
    unsigned key = letter - letters;
    bool was_down = adapter->keys_down >> key & 1;
    bool press_was_dropped = !down && !was_down && (uint8_t)*letter == adapter->module_type;
    if (press_was_dropped)
        dialog_report_key(dialog, key, true);
    if (was_down || press_was_dropped)
        dialog_report_key(dialog, key, false);
    if (down)
        dialog_report_key(dialog, key, true);
    adapter->keys_down = (adapter->keys_down & ~(1U << key)) | (uint32_t)down << key;
    if (was_down && down && adapter->set.key_modes)
        return dialog_lose(dialog, "the keypad no longer reports releases; it may have restarted");
    return VERDICT_OK;
}

static enum verdict keys_take(struct matrixorbital *adapter, struct dialog *dialog, size_t count) {
    enum verdict verdict = VERDICT_OK;
    for (size_t i = 0; i < count; i++)
        if (key_take(adapter, dialog, dialog->input[i]) == VERDICT_LOST)
            verdict = VERDICT_LOST;
    dialog_consume(dialog, count);
    return verdict;
}

/* What was sent while the backpack had no power is lost. It does not store an equal level again. */
static enum verdict banner_take(struct matrixorbital *adapter, struct dialog *dialog) {
    if (!matrixorbital_has_banner(dialog)) {
        matrixorbital_banner_await(dialog);
        return VERDICT_OK;
    }
    dialog_consume(dialog, dialog->input_length);
    adapter->booting = adapter->overridden = true;
    return dialog_lose(dialog, "the backpack restarted");
}

enum verdict matrixorbital_overhear(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    if (adapter->module.traits & TRAIT_ADAFRUIT)
        return banner_take(adapter, dialog);
    return keys_take(adapter, dialog, dialog->input_length);
}

bool matrixorbital_confirm(struct matrixorbital *adapter, struct exchange *exchange, usec_t wait,
                           judge_fn *judge) {
    if (!adapter->module.answers)
        return exchange_expect(exchange, 0, wait, judge);
    PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    adapter->awaited = AWAITS_TYPE;
    return exchange_expect(exchange, 1, wait + MATRIXORBITAL_ANSWER_TIME, judge);
}

/* If a key has the same code as the module, it does not matter which of the two is taken first. */
enum verdict matrixorbital_confirmation_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    if (!adapter->module.answers)
        return VERDICT_OK;
    const uint8_t *answer = memchr(dialog->input, adapter->module_type, dialog->input_length);
    size_t keys = answer ? (size_t)(answer - dialog->input) : dialog->input_length;
    if (keys_take(adapter, dialog, keys) == VERDICT_LOST)
        return VERDICT_LOST;
    if (!answer)
        return VERDICT_WAIT;
    dialog_consume(dialog, 1);
    adapter->awaited = AWAITS_NOTHING;
    dialog->report.checked = true;
    return VERDICT_OK;
}

/* No key sends the same byte twice in a row that fast, but late data may. */
static enum verdict hello_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    if (dialog->input_length > 2)
        dialog_drop_zeros(dialog);
    for (size_t i = 0; i + 1 < dialog->input_length; i++) {
        bool may_be_data = adapter->awaited == AWAITS_DATA && !dialog->expired &&
                           dialog->input[i] != adapter->module_type;
        if (dialog->input[i] != dialog->input[i + 1] || may_be_data)
            continue;
        adapter->module_type = dialog->input[i];
        adapter->greeted = true;
        keys_take(adapter, dialog, i);
        dialog_consume(dialog, 2);
        adapter->awaited = AWAITS_NOTHING;
        if (adapter->answer_missed)
            adapter->strays_until = dialog->now.monotonic + STRAY_TIME;
        return VERDICT_OK;
    }
    return VERDICT_WAIT;
}

static enum verdict boot_judge(void *state, struct dialog *dialog) {
    struct matrixorbital *adapter = state;
    (void)dialog;
    adapter->booting = false;
    return VERDICT_OK;
}

bool matrixorbital_hello_plan(struct matrixorbital *adapter, struct exchange *exchange) {
    if (!adapter->module.answers)
        return adapter->booting && exchange_expect(exchange, 0, BACKPACK_BOOT_TIME, boot_judge);
    if (adapter->greeted)
        matrixorbital_filler_put(exchange);
    PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    PUT_COMMAND(exchange, CODE_READ_MODULE_TYPE);
    adapter->answer_missed = adapter->awaited != AWAITS_NOTHING;
    if (!adapter->answer_missed)
        adapter->awaited = AWAITS_TYPE;
    return exchange_expect(exchange, 2, MATRIXORBITAL_ANSWER_TIME, hello_judge);
}
