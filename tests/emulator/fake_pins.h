/* The far side of the GPIO lines that tests/shims/bus_shim.h describes. All are on gpiochip0. */
#pragma once

#include "daemon/base/list.h"
#include "protocols/core/emulation/emulator.h"

/* Adds those that an emulator is wired to. The levels of its outputs will come to `socket`. */
bool fake_pins_add(struct list *pins, struct emulator *emulator, const char *folder,
                   const char *socket);
void fake_pins_clear(struct list *pins);

/* Passes the levels of event pins to the host. */
void fake_pins_deliver(struct list *pins);
/* The host has set an output. */
void fake_pins_drive(struct list *pins, unsigned line, bool high);

bool fake_file_create(const char *path);
