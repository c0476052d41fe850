#include "tests/emulator/fake_pins.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FILE_MODE = 0600 };

struct pin {
    struct list_node node;
    struct emulator *emulator;
    unsigned line;
    uint8_t output; /* its bit in `low_outputs`; 0 for an event pin */
    char *path;
    char *companion; /* an event pin's .high, or an output's .socket */
    int edges;       /* or -1 */
    bool high;
};

bool fake_file_create(const char *path) {
    int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, FILE_MODE);
    return fd >= 0 && close(fd) == 0;
}

/* Without a socket, it is an event pin. */
static bool pin_create(struct pin *pin, const char *chip, const char *socket) {
    pin->path = must_format("%s.%u", chip, pin->line);
    pin->companion = must_format("%s.%s", pin->path, socket ? "socket" : "high");
    unlink(pin->companion);
    if (socket)
        return symlink(socket, pin->companion) == 0 && fake_file_create(pin->path);
    mkfifo(pin->path, FILE_MODE);
    pin->edges = open(pin->path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    return pin->edges >= 0;
}

bool fake_pins_add(struct list *pins, struct emulator *emulator, const char *folder,
                   const char *socket) {
    const struct gpios *gpios = &emulator->capabilities.gpios;
    AUTO_FREE char *chip = must_format("%s/gpiochip0", folder);
    for (unsigned i = 0; i <= MAX_GPIO_OUTPUTS; i++) {
        bool is_output = i < MAX_GPIO_OUTPUTS;
        const char *name = is_output ? gpios->outputs[i].name : gpios->event.name;
        if (!name)
            continue;
        struct pin *pin = must_allocate(sizeof *pin);
        *pin = (struct pin){.emulator = emulator,
                            .line = strtoul(strrchr(name, ':') + 1, NULL, 10),
                            .output = is_output << i,
                            .edges = -1};
        list_append(pins, &pin->node, pin);
        if (!pin_create(pin, chip, is_output ? socket : NULL) || !fake_file_create(chip))
            return false;
    }
    return true;
}

void fake_pins_clear(struct list *pins) {
    LIST_FOR_EACH (struct pin, pin, pins) {
        unlink(pin->companion);
        unlink(pin->path);
        if (pin->edges >= 0)
            close(pin->edges);
        free(pin->path);
        free(pin->companion);
        free(pin);
    }
}

static void event_pin_set(struct pin *pin, bool high) {
    struct gpio_v2_line_event edge = {.id = GPIO_V2_LINE_EVENT_RISING_EDGE};
    if (high == pin->high)
        return;
    pin->high = high;
    if (!high)
        unlink(pin->companion);
    else if (!fake_file_create(pin->companion) ||
             (write(pin->edges, &edge, sizeof edge) < 0 && errno != EAGAIN))
        perror(pin->path);
}

void fake_pins_deliver(struct list *pins) {
    LIST_FOR_EACH (struct pin, pin, pins)
        if (!pin->output)
            event_pin_set(pin, pin->emulator->event_pin);
}

void fake_pins_drive(struct list *pins, unsigned line, bool high) {
    LIST_FOR_EACH (struct pin, pin, pins) {
        uint8_t low = pin->emulator->low_outputs;
        if (pin->line == line)
            emulator_set_outputs(pin->emulator, high ? low & ~pin->output : low | pin->output);
    }
}
