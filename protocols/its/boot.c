/*
 * The manuals give no time for a restart, and can be read to say that the query of a character
 * buffer causes one too. A banner ends it. On RS-485 there is none, so the slave is selected until
 * it answers. A controller that stays quiet after a query is called once: if it answers, it is up.
 */
#include "protocols/its/adapter.h"

static bool is_overdue(const struct its *adapter, const struct dialog *dialog) {
    return dialog->now.monotonic >= adapter->boot.deadline;
}

static enum verdict banner_hear(struct its *adapter, struct dialog *dialog) {
    if (!its_banner_take(&adapter->boot, dialog->input, dialog->input_length))
        return dialog_lose(dialog, "unexpected bytes while the controller restarted");
    dialog_consume(dialog, dialog->input_length);
    return VERDICT_OK;
}

/* A banner of a form that we do not know ends with a quiet stretch. */
static enum verdict listening_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    struct its_boot *boot = &adapter->boot;
    if (!dialog->expired)
        return VERDICT_WAIT;
    if (dialog->input_length > 0)
        return banner_hear(adapter, dialog);
    if (boot->banner_length > 0)
        boot->phase = BOOT_OVER;
    else if (boot->phase == BOOT_UNSURE)
        boot->phase = BOOT_CALL;
    else if (is_overdue(adapter, dialog))
        return VERDICT_WAIT;
    return VERDICT_OK;
}

static enum verdict select_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    if (dialog->expired && dialog->input_length == 0 && !is_overdue(adapter, dialog))
        return VERDICT_OK;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict == VERDICT_OK) {
        adapter->selected = true;
        adapter->boot.phase = BOOT_OVER;
    }
    return verdict;
}

/* A controller that comes up during the call may take the rest of it for a string. */
static enum verdict call_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    if (dialog->expired && dialog->input_length == 0) {
        adapter->boot.phase = BOOT_BANNER;
        return VERDICT_OK;
    }
    if (its_has_banner(dialog->input, dialog->input_length)) {
        if (!dialog->expired)
            return VERDICT_WAIT;
        bool done = dialog->input_length == 1 && dialog->input[0] == 'D';
        if (!done) {
            dialog->exchange.pause = adapter->silence;
            return banner_hear(adapter, dialog);
        }
    }
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict == VERDICT_OK)
        adapter->boot.phase = BOOT_OVER;
    return verdict;
}

bool its_boot_plan(const struct its *adapter, struct dialog *dialog) {
    if (adapter->boot.phase == BOOT_OVER)
        return false;
    if (adapter->boot.phase != BOOT_CALL)
        return exchange_expect(&dialog->exchange, ITS_LONGEST_BANNER, ITS_SILENCE, listening_judge);
    if (its_on_bus(adapter))
        return its_send(adapter, dialog, BYTES(ITS_SELECT, adapter->setup->address), select_judge);
    /* The status is the one command whose answer is understood in either message mode. */
    its_bank_plan(adapter, dialog, adapter->line_map.lines[0].bank);
    return exchange_expect(&dialog->exchange, ITS_LONGEST_BANNER, ITS_SILENCE, call_judge);
}
