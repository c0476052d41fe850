/* The emulated controller's commands, with the manual's times. */
#include <math.h>
#include <string.h>

#include "protocols/its/emulator/state.h"

#define LONG_PATIENCE (510 * MSEC)
#define SLOW_PATIENCE (800 * MSEC)
#define SHORT_PATIENCE (50 * MSEC)
#define FILL_TIME ((usec_t)222)
#define MEASURE_TIME (270 * MSEC)
#define SAVE_TIME ((usec_t)18400)
#define DEFINE_TIME ((usec_t)28400)
#define FONT_TIME (147 * MSEC)

enum status_answer { ANSWER_VALUE, ANSWER_OLD_MODE, ANSWER_NEW_MODE };
enum number_format { FORMAT_BCD, FORMAT_BINARY, FORMAT_DECIMAL };

typedef void command_fn(struct emulator *emulator, struct board *board, const uint8_t *parameters);

/* The one that answers when both are selected. */
static struct board_bank *first_bank(struct board *board) {
    return &board->banks[(board->status & 3) == 2];
}

static bool has_bank(const struct board *board) {
    return board->status & 3;
}

static void test(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    (void)board, (void)parameters;
    its_board_say(emulator, 't');
}

static void pwm_set(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    if (parameters[0] > BOARD_FULL_PWM) {
        its_board_say(emulator, 'W');
        return;
    }
    board->pwm = parameters[0];
    its_board_answer(emulator, parameters, 1);
}

static void fill(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    for (unsigned address = 0; address < ITS_BANK_SIZE; address++)
        its_board_store(board, address, parameters[0]);
    emulator_work(emulator, FILL_TIME);
    its_board_say(emulator, 'D');
}

static void byte_write(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    if (parameters[0] > BOARD_LAST_ADDRESS) {
        its_board_say(emulator, 'A');
    } else if (has_bank(board)) {
        its_board_store(board, parameters[0], parameters[1]);
        its_board_answer(emulator, parameters + 1, 1);
    }
}

static void block_write(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    board->block_address = parameters[0];
    if (parameters[0] > BOARD_LAST_ADDRESS)
        its_board_say(emulator, 'A');
    else
        board->input = INPUT_BLOCK;
}

void its_board_block_byte_take(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    if (board->block_address <= BOARD_LAST_ADDRESS)
        its_board_store(board, board->block_address, byte);
    else
        emulator_lose(emulator, "a block ran past the end of the bank");
    unsigned end = ITS_BANK_SIZE + (unsigned)emulator_quirk(emulator, QUIRK_BLOCK_WAITS);
    if (++board->block_address == end) {
        board->input = INPUT_IDLE;
        its_board_say(emulator, 'O');
    }
}

static void block_read(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    unsigned address = parameters[0], count = board->received[1] == '5' ? 1 : parameters[1];
    if (address > BOARD_LAST_ADDRESS)
        its_board_say(emulator, 'A');
    else if (has_bank(board) && count > 0)
        its_board_answer(emulator, first_bank(board)->memory + address,
                         MIN(count, ITS_BANK_SIZE - address));
}

static uint8_t to_bcd(long number) {
    return (uint8_t)(number / 10 << 4 | number % 10);
}

static void measure(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    (void)parameters;
    bool light = board->received[1] == ';';
    if (!light && board->multidrop)
        return;
    long number = lround(light ? board->light : 100 * board->volts[board->received[1] == '8']);
    long format = emulator_quirk(emulator, QUIRK_NUMBER_FORMAT);
    emulator_work(emulator, MEASURE_TIME);
    if (format == FORMAT_BCD)
        its_board_answer(emulator, BYTES(to_bcd(number / 100), to_bcd(number % 100)));
    else if (format == FORMAT_BINARY && light)
        its_board_answer(emulator, BYTES(number >> 8, number & 0xFF));
    else
        its_board_answer(emulator, BYTES(number / 100, number % 100));
}

static void status_set(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    long answer = emulator_quirk(emulator, QUIRK_STATUS_ANSWER);
    if (answer == ANSWER_OLD_MODE)
        its_board_say(emulator, 'D');
    board->status = parameters[0];
    if (answer == ANSWER_NEW_MODE)
        its_board_say(emulator, 'D');
    if (answer == ANSWER_VALUE)
        its_board_answer(emulator, parameters, 1);
}

static void slave_select(struct emulator *emulator, struct board *board,
                         const uint8_t *parameters) {
    board->selected = parameters[0] == emulator->setup->address;
    if (board->selected)
        its_board_answer(emulator, parameters, 1);
}

static void save(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    (void)parameters;
    board->saved_pwm = board->pwm;
    board->saved_status = board->status;
    emulator->stores++;
    emulator_work(emulator, SAVE_TIME);
    its_board_say(emulator, 'D');
}

static void restart(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    (void)board, (void)parameters;
    its_board_restart(emulator, true);
}

static void font_send(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    (void)parameters;
    its_board_answer(emulator, board->font, sizeof board->font);
}

static void font_await(struct emulator *emulator, struct board *board, const uint8_t *parameters) {
    (void)emulator, (void)parameters;
    board->input = INPUT_FONT;
}

void its_board_font_take(struct emulator *emulator) {
    struct board *board = emulator->state;
    size_t skipped = emulator_quirk(emulator, QUIRK_LONG_FONT) ? 2 : 0;
    if (board->length != skipped + sizeof board->font) {
        its_board_say(emulator, 'U');
        return;
    }
    memcpy(board->font, board->received + skipped, sizeof board->font);
    its_board_clear(emulator);
    emulator->stores++;
    emulator_work(emulator, FONT_TIME);
    its_board_say(emulator, 'D');
}

static void digit_pointer_set(struct emulator *emulator, struct board *board,
                              const uint8_t *parameters) {
    struct board_bank *bank = first_bank(board);
    if (parameters[0] > BOARD_LAST_ADDRESS ||
        its_board_buffer_has(emulator, bank->buffer, parameters[0])) {
        its_board_say(emulator, 'A');
        return;
    }
    bank->digit = parameters[0];
    its_board_answer(emulator, parameters, 1);
}

static void buffer_tell(struct emulator *emulator, struct board_buffer buffer) {
    unsigned last =
        buffer.groups ? buffer.start + its_board_buffer_length(emulator, buffer) - 1 : 0;
    its_board_answer(emulator, BYTES(buffer.start, last, buffer.mode));
}

static void buffer_define(struct emulator *emulator, struct board *board,
                          const uint8_t *parameters) {
    struct board_buffer buffer = {(parameters[0] >> 4) * ITS_BLOCK, parameters[0] & 0x0F,
                                  parameters[1]};
    if (buffer.mode == 3 && buffer.groups == 8)
        buffer.groups = 7;
    if (buffer.mode < 1 || buffer.mode > 3 ||
        buffer.start + its_board_buffer_length(emulator, buffer) > ITS_BANK_SIZE) {
        its_board_say(emulator, 'W');
        return;
    }
    first_bank(board)->buffer = buffer;
    emulator->stores++;
    emulator_work(emulator, DEFINE_TIME);
    buffer_tell(emulator, buffer);
    its_board_restart(emulator, true);
}

static unsigned pointer_base(const struct emulator *emulator, const struct board_bank *bank) {
    if (emulator_quirk(emulator, QUIRK_POINTER_IS_ADDRESS))
        return bank->buffer.start;
    return emulator_quirk(emulator, QUIRK_POINTER_FROM_ONE) ? 1 : 0;
}

static unsigned pointer_stride(const struct emulator *emulator) {
    return emulator_quirk(emulator, QUIRK_POINTER_IN_BYTES) ? 2 : 1;
}

static void character_pointer_set(struct emulator *emulator, struct board *board,
                                  const uint8_t *parameters) {
    struct board_bank *bank = first_bank(board);
    unsigned base = pointer_base(emulator, bank), stride = pointer_stride(emulator);
    if (parameters[0] < base || parameters[0] >= base + bank->buffer.groups * ITS_BLOCK * stride) {
        its_board_say(emulator, 'W');
        return;
    }
    bank->indicator = (parameters[0] - base) / stride;
    its_board_answer(emulator, parameters, 1);
}

static const struct command {
    uint8_t code;
    uint8_t parameter_count;
    bool has_query;
    command_fn *run;
} commands[] = {
    {'0', 0, false, test},
    {'1', 1, true, pwm_set},
    {'2', 1, false, fill},
    {'3', 2, false, byte_write},
    {'4', 1, false, block_write},
    {'5', 1, false, block_read},
    {'6', 2, false, block_read},
    {'7', 0, false, measure},
    {'8', 0, false, measure},
    {'9', 1, true, status_set},
    {':', 1, false, slave_select},
    {';', 0, false, measure},
    {'<', 0, false, save},
    {'=', 0, false, restart},
    {'>', 0, false, font_send},
    {'?', 0, false, font_await},
    {'@', 1, true, digit_pointer_set},
    {'A', 2, true, buffer_define},
    {'B', 1, true, character_pointer_set},
};

static const struct command *command_find(const struct board *board) {
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (commands[i].code == board->received[1])
            return commands[i].run != slave_select || board->multidrop ? &commands[i] : NULL;
    return NULL;
}

void its_board_command_try(struct emulator *emulator) {
    struct board *board = emulator->state;
    if (board->length < 2)
        return;
    const struct command *command = command_find(board);
    if (command && board->length < 2U + command->parameter_count)
        return;
    board->input = INPUT_IDLE;
    if (command)
        command->run(emulator, board, board->received + 2);
    else
        its_board_say(emulator, 'R');
}

static bool is_query(const struct board *board) {
    return board->length == 2 && command_find(board)->has_query;
}

usec_t its_board_patience(const struct emulator *emulator) {
    bool query = is_query(emulator->state);
    if (query && emulator_quirk(emulator, QUIRK_QUICK_QUERY))
        return SHORT_PATIENCE;
    return query && emulator_quirk(emulator, QUIRK_SLOW_QUERY) ? SLOW_PATIENCE : LONG_PATIENCE;
}

static void query_answer(struct emulator *emulator, struct board *board) {
    const struct board_bank *bank = first_bank(board);
    board->queries++;
    switch (board->received[1]) {
    case '1':
        its_board_answer(emulator, &board->pwm, 1);
        break;
    case '9':
        its_board_answer(emulator, &board->status, 1);
        break;
    case '@':
        its_board_answer(emulator, BYTES(bank->digit));
        break;
    case 'A':
        buffer_tell(emulator, bank->buffer);
        if (emulator_quirk(emulator, QUIRK_QUERY_RESTARTS))
            its_board_restart(emulator, false);
        break;
    default:
        its_board_answer(emulator, BYTES(pointer_base(emulator, bank) +
                                         bank->indicator * pointer_stride(emulator)));
    }
}

void its_board_time_out(struct emulator *emulator) {
    struct board *board = emulator->state;
    if (is_query(board))
        query_answer(emulator, board);
    else
        its_board_say(emulator, board->length == 1 ? 'T' : 'P');
}
