#pragma once

#include "protocols/common/dot_ram.h"
#include "protocols/oled/options.h"
#include "protocols/oled/packets.h"

enum oled_light { LIGHT_UNKNOWN, LIGHT_DARK, LIGHT_RISING, LIGHT_ON };

struct oled {
    struct oled_module module;
    bool is_sh1106, on_spi;
    bool reads;        /* it is on I2C, and may be read */
    bool status_works; /* it has once said that it is lit */

    /* As the device has confirmed. */
    bool modes_set;
    enum oled_light light;
    int level; /* or -1 */
    struct dot_ram ram;
};

/* The status byte, or else only an acknowledgement, goes to the judge. */
bool oled_status_plan(const struct oled *adapter, struct exchange *exchange, judge_fn *judge);
bool oled_modes_plan(const struct oled *adapter, struct exchange *exchange);
bool oled_draw_plan(struct oled *adapter, struct dialog *dialog);
bool oled_identify_plan(struct exchange *exchange);
void oled_forget(void *state);

extern const struct native oled_natives[];
bool oled_native_plan(struct oled *adapter, struct dialog *dialog);
bool oled_native_check(const void *state, const struct native *native,
                       const struct value *arguments, struct problem *problem);
