/*
 * The quickest way to change bytes in a bank. A byte write takes 5 bytes on the wire. A block takes
 * 4 and its data, and then 50 ms of silence unless it runs to the end of the bank, which at a high
 * baud rate can be quicker than stopping. A fill takes 4.
 */
#include "protocols/its/adapter.h"

enum { BYTE_WRITE_LENGTH = 5, BLOCK_OVERHEAD = 4 };

#define TURNAROUND ((usec_t)100) /* from an answer to the next command */

/* A write, and the time for it and for all that are needed behind it. */
struct route {
    unsigned length; /* of a block; 0 for a byte write */
    usec_t time;
};

static bool is_changed(const int16_t *shadow, const struct its_image *image, unsigned address) {
    return image->bytes[address] != ITS_UNWATCHED && shadow[address] != ITS_UNWATCHED &&
           shadow[address] != image->bytes[address];
}

/* Where a block from `start` must end. Other slaves on a bus must not hear a select in it. */
static unsigned block_limit(const struct its *adapter, const struct its_image *image,
                            unsigned start) {
    int previous = (int)start;
    unsigned end = start;
    for (; end < ITS_BANK_SIZE && image->bytes[end] != ITS_UNWATCHED; end++) {
        if (its_on_bus(adapter) && previous == ITS_ESCAPE && image->bytes[end] == ITS_SELECT)
            break;
        previous = image->bytes[end];
    }
    return end;
}

/* `rest[address]` is the time for the changes from that address on. */
static struct route route_from(const struct its *adapter, const struct its_image *image,
                               unsigned start, const usec_t *rest) {
    usec_t byte_time = wire_time(adapter->setup, 1);
    struct route best = {0, BYTE_WRITE_LENGTH * byte_time + TURNAROUND + rest[start + 1]};
    unsigned limit = block_limit(adapter, image, start);
    for (unsigned end = start + 1; end <= limit; end++) {
        usec_t time = (BLOCK_OVERHEAD + end - start) * byte_time + TURNAROUND +
                      (end < ITS_BANK_SIZE ? ITS_SILENCE : 0) + rest[end];
        if (time < best.time)
            best = (struct route){end - start, time};
    }
    return best;
}

static bool is_uniform(const struct its_image *image) {
    for (unsigned address = 1; address < ITS_BANK_SIZE; address++)
        if (image->bytes[address] != image->bytes[0])
            return false;
    return true;
}

static bool write_send(const struct its *adapter, struct dialog *dialog,
                       const struct its_image *image, unsigned start, struct route route) {
    uint8_t command[2 + ITS_BANK_SIZE] = {route.length ? ITS_WRITE_BLOCK : ITS_WRITE_BYTE, start};
    unsigned length = MAX(route.length, 1);
    for (unsigned i = 0; i < length; i++)
        command[2 + i] = (uint8_t)image->bytes[start + i];
    return its_send(adapter, dialog, command, 2 + length, its_judge);
}

bool its_writes_plan(const struct its *adapter, struct dialog *dialog, unsigned bank,
                     const struct its_image *image) {
    usec_t rest[ITS_BANK_SIZE + 1] = {0};
    struct route route = {0};
    unsigned first = ITS_BANK_SIZE;
    for (unsigned address = ITS_BANK_SIZE; address-- > 0;) {
        if (is_changed(adapter->banks[bank].bytes, image, address)) {
            route = route_from(adapter, image, address, rest);
            first = address;
        }
        rest[address] = route.time;
    }
    if (first == ITS_BANK_SIZE)
        return false;
    if (its_bank_plan(adapter, dialog, bank))
        return true;
    if (is_uniform(image))
        return its_send(adapter, dialog, BYTES(ITS_FILL, image->bytes[0]), its_judge);
    return write_send(adapter, dialog, image, first, route);
}
