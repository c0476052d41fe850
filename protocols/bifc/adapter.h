/* What the files of the BIFC adapter share. */
#pragma once

#include "protocols/bifc/options.h"
#include "protocols/bifc/packets.h"

enum { BIFC_UNKNOWN = -1 };

/* What the board has confirmed. Each is BIFC_UNKNOWN until then. */
struct bifc_shadow {
    int digits[BIFC_DIGITS]; /* the point and segments A to G */
    int level;
};

struct bifc {
    struct bifc_shadow shadow;
    bool in_step;           /* the board is known to wait for the start of a command */
    bool ready_after_error; /* it follows `!` with `>` */

    struct bifc_command command; /* the one in flight */
    size_t prompts;              /* how many of its bytes were answered; 0 between commands */
};

extern const struct protocol bifc_protocol;
extern const struct native bifc_natives[];

/* shadow.c */
void bifc_shadow_forget(struct bifc_shadow *shadow);
/* Notes the effect of a drawing command. That of a native one lasts until the next repaint. */
void bifc_shadow_update(struct bifc_shadow *shadow, const struct bifc_command *command);

/* prompts.c. Each plans an exchange and returns true. */
bool bifc_command_begin(struct bifc *adapter, struct dialog *dialog, struct bifc_command command);
bool bifc_command_continue(struct bifc *adapter, struct dialog *dialog);
bool bifc_filler_send(const struct bifc *adapter, struct dialog *dialog);

/* draw.c */
bool bifc_draw_plan(struct bifc *adapter, struct dialog *dialog);

/* natives.c */
struct bifc_command bifc_native_command(const struct job *job);
