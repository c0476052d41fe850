/* What the emulated controller does on a command and also by itself: it speaks, and restarts. */
#include <string.h>

#include "protocols/its/emulator/state.h"

bool its_board_on_bus(const struct emulator *emulator) {
    return emulator->setup->address != UNADDRESSED;
}

void its_board_answer(struct emulator *emulator, const uint8_t *bytes, size_t length) {
    emulator->busy_until = emulator_send(emulator, bytes, length);
}

static const char *message_words(const struct emulator *emulator, char letter) {
    switch (letter) {
    case 'O':
        return "OK";
    case 'D':
        return "DONE";
    case 'W':
        return emulator_quirk(emulator, QUIRK_EXCLAIMS) ? "WRONG VALUE !!!" : "WRONG VALUE";
    case 'T':
        return "TIMEOUT ERROR";
    case 'U':
        return "INCORRECT VALUE";
    case 'P':
        return "PARAMETER MISSING";
    case 'R':
        return "WRONG COMMAND CODE";
    case 'A':
        return "ADDRESS IS OUT OF RANGE";
    default:
        return "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG";
    }
}

void its_board_say(struct emulator *emulator, char letter) {
    const struct board *board = emulator->state;
    const char *words = message_words(emulator, letter);
    if (board->status & BOARD_LITERAL)
        its_board_answer(emulator, (const uint8_t *)words, strlen(words));
    else
        its_board_answer(emulator, BYTES(letter));
}

static void banner_send(struct emulator *emulator) {
    static const char *const banners[] = {"MCA2X16-RS232C", "MCA2X16-RFCOMM", "MCA2X16-TTL"};
    const struct board *board = emulator->state;
    const char *text =
        board->multidrop ? banners[emulator_quirk(emulator, QUIRK_INTERFACE)] : "DCA2X16";
    its_board_answer(emulator, (const uint8_t *)text, strlen(text));
}

void its_board_restart(struct emulator *emulator, bool foreseen) {
    struct board *board = emulator->state;
    board->status = board->saved_status;
    board->pwm = board->saved_pwm;
    board->selected = false;
    board->overheard = 0;
    board->input = INPUT_IDLE;
    board->restarts++;
    its_board_clear(emulator);
    for (struct board_bank *bank = board->banks; bank < board->banks + ITS_BANKS; bank++) {
        bool down = board->status & BOARD_COUNTS_DOWN;
        bank->digit = bank->last_digit = down ? BOARD_LAST_ADDRESS : 0;
        bank->indicator = down && bank->buffer.groups ? bank->buffer.groups * ITS_BLOCK - 1 : 0;
        bank->last_indicator = bank->indicator;
    }
    usec_t answered_at = emulator->busy_until;
    emulator_work(emulator, value_duration(&emulator->quirks[QUIRK_BOOT_TIME]));
    if (!its_board_on_bus(emulator))
        banner_send(emulator);
    if (!foreseen || its_board_on_bus(emulator)) {
        board->awake_at = emulator->busy_until;
        emulator->busy_until = answered_at;
    }
}
