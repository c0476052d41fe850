#include "protocols/matrixorbital/packets.h"

#include <string.h>

static const char banner[] = " baud ";

enum { BANNER_LENGTH = sizeof banner - 1, FILLER_COMMANDS = 5 };

void matrixorbital_filler_put(struct exchange *exchange) {
    for (unsigned i = 0; i < FILLER_COMMANDS; i++)
        PUT_COMMAND(exchange, CODE_HOME);
}

bool matrixorbital_has_banner(const struct dialog *dialog) {
    return memmem(dialog->input, dialog->input_length, banner, BANNER_LENGTH);
}

void matrixorbital_banner_await(struct dialog *dialog) {
    size_t kept = MIN(dialog->input_length, BANNER_LENGTH - 1);
    while (kept && memcmp(dialog->input + dialog->input_length - kept, banner, kept) != 0)
        kept--;
    dialog_consume(dialog, dialog->input_length - kept);
}
