#include "protocols/common/dot_ram.h"

#include <assert.h>
#include <string.h>

#include "protocols/common/runs.h"

void dot_ram_forget(struct dot_ram *ram) {
    memset(ram->known, 0, sizeof ram->known);
}

static void dot_want(struct dot_ram *ram, unsigned x, unsigned y) {
    unsigned right = ram->columns - 1, bottom = ram->bands * BAND_HEIGHT - 1;
    const unsigned places[][2] = {{x, y}, {right - y, x}, {right - x, bottom - y}, {y, bottom - x}};
    unsigned column = places[ram->turns][0], row = places[ram->turns][1];
    ram->wanted[row / BAND_HEIGHT][column] |= 1 << row % BAND_HEIGHT;
}

/* Most dots are dark, so only the lit ones are visited. */
static void dots_want(struct dot_ram *ram, const struct bitmap *dots) {
    const uint8_t *byte = dots->bytes;
    assert((ram->turns % 2 ? dots->height : dots->width) == ram->columns &&
           (ram->turns % 2 ? dots->width : dots->height) == ram->bands * BAND_HEIGHT);
    for (unsigned y = 0; y < dots->height; y++)
        for (unsigned x = 0; x < dots->width; x += 8)
            for (unsigned lit = *byte++; lit; lit &= lit - 1)
                dot_want(ram, x + 7 - __builtin_ctz(lit), y);
}

void dot_ram_begin(struct dot_ram *ram, const struct job *job) {
    if (job->repaint)
        dot_ram_forget(ram);
    ram->band = job->frame ? 0 : ram->bands;
    memset(ram->wanted, 0, sizeof ram->wanted);
    if (job->frame && job->frame->dots)
        dots_want(ram, job->frame->dots);
}

static bool band_find_run(const struct dot_ram *ram, unsigned band, struct run *run) {
    bool changed[DOT_RAM_COLUMNS];
    if (ram->known[band] && memcmp(ram->shown[band], ram->wanted[band], ram->columns) == 0)
        return false;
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

void dot_ram_note(struct dot_ram *ram, const struct dot_write *write) {
    memcpy(&ram->shown[write->band][write->column], write->bytes, write->length);
    ram->known[write->band] = true; /* an unknown band is written whole */
}
