#include "protocols/common/dot_ram.h"

#include <string.h>

#include "protocols/common/runs.h"

void dot_ram_forget(struct dot_ram *ram) {
    memset(ram->known, 0, sizeof ram->known);
}

static bool dot_at(const struct dot_ram *ram, const struct bitmap *dots, int column, int row) {
    int from_right = (int)ram->columns - 1 - column;
    int from_bottom = (int)ram->bands * BAND_HEIGHT - 1 - row;
    switch (ram->turns) {
    case 0:
        return bitmap_get(dots, column, row);
    case 1:
        return bitmap_get(dots, row, from_right);
    case 2:
        return bitmap_get(dots, from_right, from_bottom);
    default:
        return bitmap_get(dots, from_bottom, column);
    }
}

static uint8_t byte_of(const struct dot_ram *ram, const struct bitmap *dots, int band, int column) {
    uint8_t byte = 0;
    for (int bit = 0; bit < BAND_HEIGHT; bit++)
        byte |= dot_at(ram, dots, column, band * BAND_HEIGHT + bit) << bit;
    return byte;
}

void dot_ram_begin(struct dot_ram *ram, const struct job *job) {
    if (job->repaint)
        dot_ram_forget(ram);
    ram->band = job->frame ? 0 : ram->bands;
    for (unsigned band = ram->band; band < ram->bands; band++)
        for (unsigned column = 0; column < ram->columns; column++)
            ram->wanted[band][column] = byte_of(ram, job->frame->dots, (int)band, (int)column);
}

static bool band_find_run(const struct dot_ram *ram, unsigned band, struct run *run) {
    bool changed[DOT_RAM_COLUMNS];
    for (unsigned i = 0; i < ram->columns; i++)
        changed[i] = !ram->known[band] || ram->shown[band][i] != ram->wanted[band][i];
    struct run_search search = {changed, ram->columns, ram->move_cost, .cursor = CURSOR_UNKNOWN};
    return runs_next(&search, run);
}

bool dot_ram_next(struct dot_ram *ram, struct dot_write *write) {
    for (struct run run; ram->band < ram->bands; ram->band++) {
        if (band_find_run(ram, ram->band, &run)) {
            *write = (struct dot_write){ram->band, run.start, &ram->wanted[ram->band][run.start],
                                        run.length};
            return true;
        }
    }
    return false;
}

void dot_ram_confirm(struct dot_ram *ram, const struct dot_write *write) {
    memcpy(&ram->shown[write->band][write->column], write->bytes, write->length);
    ram->known[write->band] = true; /* an unknown band is written whole */
}
