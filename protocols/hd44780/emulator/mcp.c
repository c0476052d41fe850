#include "protocols/hd44780/emulator/mcp.h"

enum { SEQOP = 0x20, BANK = 0x80, SECOND_BANK = 0x10 };

struct place {
    unsigned port, index;
};

void hd44780_mcp_reset(struct mcp *mcp, unsigned ports) {
    *mcp = (struct mcp){.ports = ports, .registers = {{[IODIR] = 0xFF}, {[IODIR] = 0xFF}}};
}

static bool is_interleaved(const struct mcp *mcp) {
    return mcp->ports == 2 && !(mcp->registers[0][IOCON] & BANK);
}

static bool place_find(const struct mcp *mcp, struct place *place) {
    unsigned pointer = mcp->pointer;
    *place = is_interleaved(mcp) ? (struct place){pointer % 2, pointer / 2}
                                 : (struct place){pointer / SECOND_BANK, pointer % SECOND_BANK};
    bool exists = place->port < mcp->ports && place->index < MCP_REGISTERS;
    if (place->index == IOCON)
        place->port = 0;
    return exists;
}

/* From a place without a register it goes to the first, which is the worst that a chip could do. */
static void pointer_move(struct mcp *mcp) {
    struct place place;
    if (mcp->registers[0][IOCON] & SEQOP) {
        mcp->pointer ^= is_interleaved(mcp);
    } else if (!is_interleaved(mcp) && mcp->ports == 2 && mcp->pointer == OLAT) {
        mcp->pointer = SECOND_BANK;
    } else {
        mcp->pointer++;
        if (!place_find(mcp, &place))
            mcp->pointer = 0;
    }
}

bool hd44780_mcp_write(struct mcp *mcp, uint8_t byte) {
    struct place place;
    bool exists = place_find(mcp, &place);
    if (exists && place.index != INTF && place.index != INTCAP)
        mcp->registers[place.port][place.index == GPIO ? OLAT : place.index] = byte;
    pointer_move(mcp);
    return exists;
}

uint8_t hd44780_mcp_read(struct mcp *mcp, const uint8_t pins[2]) {
    struct place place;
    bool exists = place_find(mcp, &place);
    pointer_move(mcp);
    if (!exists)
        return 0;
    const uint8_t *registers = mcp->registers[place.port];
    return place.index == GPIO ? pins[place.port] ^ (registers[IPOL] & registers[IODIR])
                               : registers[place.index];
}

uint8_t hd44780_mcp_pins(const struct mcp *mcp, unsigned port, uint8_t outside) {
    const uint8_t *registers = mcp->registers[port];
    return (registers[OLAT] & ~registers[IODIR]) | (outside & registers[IODIR]);
}
