/* Reads bytes back from the LCD, a nibble at a time. */
#include "protocols/hd44780/adapter.h"

static enum verdict nibble_judge(void *state, struct dialog *dialog) {
    struct hd44780 *adapter = state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;
    uint8_t *byte = &adapter->reading.bytes[(adapter->reading.exchanges - 1) / 4];
    *byte = *byte << 4 | hd44780_nibble_of(&adapter->port, dialog->input[0]);
    dialog_consume(dialog, dialog->input_length);
    return VERDICT_OK;
}

bool hd44780_reading_plan(struct hd44780 *adapter, struct exchange *exchange, judge_fn *judge) {
    struct hd44780_reading *reading = &adapter->reading;
    unsigned index = reading->exchanges++, last = 4 * reading->length;
    if (index > last)
        return false;
    if (index % 2)
        return exchange_expect(exchange, 1, 0, nibble_judge);
    if (index == last)
        hd44780_read_end(&adapter->port, exchange);
    else
        hd44780_read_begin(&adapter->port, exchange, reading->source);
    return exchange_expect(exchange, 0, 0, index == last ? judge : NULL);
}
