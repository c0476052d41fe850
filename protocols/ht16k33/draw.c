/*
 * A frame as RAM and controls. An exchange that fails makes the port forget all, so each is noted
 * as it is planned.
 */
#include <string.h>

#include "protocols/common/runs.h"
#include "protocols/core/fonts/fourteen_segment.h"
#include "protocols/core/fonts/seven_segment.h"
#include "protocols/ht16k33/adapter.h"

enum { ON = 0x01, BLINK_EACH_SECOND = 0x04 };
enum { DIGITS = 4, COLON_WORD = 2, COLON_BIT = 0x02, FIRST_DOT_BIT = 2, POINT_14 = 0x4000 };
enum { SIDE = 8 };

static void word_light(uint8_t *ram, size_t word, unsigned bits) {
    ram[2 * word] |= bits & 0xFF;
    ram[2 * word + 1] |= bits >> 8;
}

static void digits_encode(const struct cell *cells, const struct settings *settings, uint8_t *ram) {
    for (unsigned i = 0; i < DIGITS; i++) {
        word_light(ram, i + (i >= COLON_WORD), seven_segment_from_a(seven_segment_byte(cells[i])));
        word_light(ram, COLON_WORD, cells[i].colon ? COLON_BIT : 0);
    }
    word_light(ram, COLON_WORD, settings->switches[SWITCH_SYMBOLS].on << FIRST_DOT_BIT);
}

static void letters_encode(const struct cell *cells, uint8_t *ram) {
    for (unsigned i = 0; i < DIGITS; i++) {
        int pattern =
            cells[i].glyph ? fourteen_segment_pattern(cells[i].glyph) : (int)cells[i].pattern;
        word_light(ram, i, MAX(pattern, 0) | (cells[i].point ? POINT_14 : 0));
    }
}

static void dot_light(const struct ht16k33_board *board, unsigned x, unsigned y, uint8_t *ram) {
    unsigned last_x = board->kind == BOARD_8X8 ? SIDE - 1 : 2 * SIDE - 1, last_y = SIDE - 1;
    unsigned across[] = {x, last_x - y, last_x - x, y}, down[] = {y, x, last_y - y, last_y - x};
    unsigned column = across[board->turns];
    word_light(ram, down[board->turns],
               1U << (board->kind == BOARD_8X8 ? (column + SIDE - 1) % SIDE : column));
}

static void frame_encode(const struct ht16k33_board *board, const struct dialog *dialog,
                         uint8_t *ram) {
    const struct cell *cells = dialog->job.frame->cells;
    if (board->kind == BOARD_7SEG)
        digits_encode(cells, dialog->job.settings, ram);
    else if (board->kind == BOARD_14SEG)
        letters_encode(cells, ram);
    else
        for (unsigned dot = 0; dot < dialog->capabilities->lines[0].columns * SIDE; dot++)
            if (cells[dot / SIDE].pattern >> dot % SIDE & 1)
                dot_light(board, dot / SIDE, dot % SIDE, ram);
}

/* One transfer, from the first change to the last, so that no half of a picture is seen. */
static bool ram_plan(struct ht16k33 *adapter, struct dialog *dialog) {
    uint8_t wanted[RAM_SIZE] = {0};
    if (!dialog->job.frame)
        return false;
    frame_encode(&adapter->board, dialog, wanted);
    struct run run = runs_span(adapter->ram_known ? adapter->ram : NULL, wanted, RAM_SIZE);
    if (run.length == 0)
        return false;
    exchange_append(&dialog->exchange, BYTES(HT_RAM | run.start));
    exchange_append(&dialog->exchange, wanted + run.start, run.length);
    memcpy(adapter->ram, wanted, RAM_SIZE);
    adapter->ram_known = true;
    adapter->drawn |= !dialog->job.repaint;
    return true;
}

static bool control_plan(struct ht16k33 *adapter, struct exchange *exchange,
                         enum ht16k33_control control, uint8_t command) {
    if (adapter->asked[control] == command)
        return false;
    adapter->asked[control] = adapter->sent[control] = command;
    exchange_append(exchange, &command, 1);
    return true;
}

/* The display is lit last, or the junk in a new chip's RAM would flash. */
bool ht16k33_draw_plan(struct ht16k33 *adapter, struct dialog *dialog) {
    const struct job *job = &dialog->job;
    struct exchange *exchange = &dialog->exchange;
    unsigned brightness = job->settings->brightness;
    uint8_t dimming = HT_DIMMING | (MAX(percent_to_level(brightness, DUTY_STEPS), 1) - 1);
    uint8_t display = HT_DISPLAY | (brightness ? ON : 0) |
                      (job->frame && job->frame->blink ? BLINK_EACH_SECOND : 0);
    if (dialog->step == 0 && job->repaint) {
        memset(adapter->asked, 0, sizeof adapter->asked);
        adapter->ram_known &= !job->frame;
    }
    return control_plan(adapter, exchange, CONTROL_SYSTEM, HT_SYSTEM | ON) ||
           ram_plan(adapter, dialog) ||
           control_plan(adapter, exchange, CONTROL_ROW_15, HT_ROW_15) ||
           (brightness && !(job->withheld & KIND_LIGHT) &&
            control_plan(adapter, exchange, CONTROL_DIMMING, dimming)) ||
           control_plan(adapter, exchange, CONTROL_DISPLAY, display);
}

static enum verdict ram_judge(void *state, struct dialog *dialog) {
    const struct ht16k33 *adapter = state;
    if (dialog->input_length < RAM_SIZE)
        return VERDICT_WAIT;
    if (adapter->ram_known && memcmp(dialog->input, adapter->ram, RAM_SIZE) != 0)
        return dialog_lose(dialog,
                           "its memory is not as written: it lost its power, or is no HT16K33");
    dialog_consume(dialog, RAM_SIZE);
    return VERDICT_OK;
}

/* The RAM is the canary. A draw may have written it anew, and then the controls are sent again. */
bool ht16k33_check_plan(struct ht16k33 *adapter, struct dialog *dialog) {
    if (dialog->step == 0) {
        exchange_append(&dialog->exchange, BYTES(HT_RAM));
        return exchange_expect(&dialog->exchange, RAM_SIZE, 0, ram_judge);
    }
    for (unsigned control = 0, step = 1; adapter->drawn && control < CONTROLS; control++)
        if (adapter->sent[control] && step++ == dialog->step) {
            exchange_append(&dialog->exchange, &adapter->sent[control], 1);
            return true;
        }
    adapter->drawn = false;
    return false;
}
