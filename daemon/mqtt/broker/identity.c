#include "daemon/mqtt/broker/identity.h"

#include <glob.h>
#include <string.h>
#include <sys/random.h>
#include <systemd/sd-id128.h>
#include <unistd.h>

#include "daemon/base/buffer.h"
#include "daemon/base/clock.h"

/* The machine id is confidential, so only what is derived from it for this program is used. */
#define APPLICATION SD_ID128_MAKE(6b, 1f, 0c, d2, 93, 5e, 47, a8, b4, 70, 2d, e9, 58, c3, 11, af)

#define BOARD_SERIAL "/sys/firmware/devicetree/base/serial-number"
#define BURNT_IN "0\n"

enum { MAX_FACT = 256 };

uint64_t identity_of_run(void) {
    static uint64_t run;
    /* Early in a boot the kernel may have no randomness yet. */
    if (!run && getrandom(&run, sizeof run, GRND_NONBLOCK) != sizeof run) {
        uint64_t facts[] = {clock_now(), clock_moment().wall, getpid()};
        run = hash_bytes(facts, sizeof facts);
    }
    return run;
}

static uint64_t card_hash(const char *folder) {
    AUTO_FREE char *kind_path = must_format("%saddr_assign_type", folder);
    AUTO_FREE char *address_path = must_format("%saddress", folder);
    AUTO_FREE char *device_path = must_format("%sdevice", folder);
    AUTO_BUFFER kind = {0};
    AUTO_BUFFER address = {0};
    if (access(device_path, F_OK) != 0 || !buffer_read_file(&kind, kind_path, MAX_FACT) ||
        strcmp(buffer_text(&kind), BURNT_IN) != 0 ||
        !buffer_read_file(&address, address_path, MAX_FACT))
        return 0;
    return hash_text(buffer_text(&address));
}

/* Of the real network cards, whatever their names. */
static uint64_t cards_hash(void) {
    uint64_t hash = 0;
    glob_t folders = {0};
    if (glob("/sys/class/net/*/", 0, NULL, &folders) == 0)
        for (size_t i = 0; i < folders.gl_pathc; i++)
            hash += card_hash(folders.gl_pathv[i]);
    globfree(&folders);
    return hash;
}

static uint64_t hardware_hash(void) {
    AUTO_BUFFER serial = {0};
    return buffer_read_file(&serial, BOARD_SERIAL, MAX_FACT) ? hash_text(buffer_text(&serial))
                                                             : cards_hash();
}

uint64_t identity_of_installation(const struct config *config) {
    sd_id128_t machine = SD_ID128_NULL;
    sd_id128_get_machine_app_specific(APPLICATION, &machine);
    uint64_t facts[] = {hash_bytes(&machine, sizeof machine), hardware_hash(),
                        config->state_dir ? hash_text(config->state_dir) : config->mqtt.path_hash};
    return hash_bytes(facts, sizeof facts);
}
