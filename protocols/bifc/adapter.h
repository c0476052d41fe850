/* What the files of the BIFC adapter share. */
#pragma once

#include "protocols/bifc/line_map.h"
#include "protocols/bifc/options.h"
#include "protocols/bifc/packets.h"

enum { BIFC_UNKNOWN = -1 };

/* The manual gives no time for a prompt. */
#define BIFC_PROMPT_TIME (50 * MSEC)

/* What the board has confirmed. Each is BIFC_UNKNOWN until then. */
struct bifc_shadow {
    int digits[BIFC_DIGITS]; /* the point and segments A to G */
    int level;
};

/* What the first byte of something that is no command earns. Unless it is `!`, the second does. */
enum bifc_refusal { REFUSAL_AT_ONCE, REFUSAL_AFTER_PROMPT, REFUSAL_AFTER_SILENCE };

/* Whether `I` earns a prompt. */
enum bifc_brightness_prompt {
    BRIGHTNESS_PROMPT_UNKNOWN,
    BRIGHTNESS_PROMPT_GIVEN,
    BRIGHTNESS_PROMPT_MISSED, /* in the command in flight, for the first time */
    BRIGHTNESS_PROMPT_NONE,
};

struct bifc {
    struct bifc_line_map line_map;
    unsigned hellos; /* since the last that succeeded */

    /* The rest is forgotten before each hello. */
    struct bifc_shadow shadow;
    bool in_step;           /* the board is known to wait for the start of a command */
    bool ready_after_error; /* it follows `!` with `>` */
    enum bifc_refusal refusal;
    enum bifc_brightness_prompt brightness_prompt;

    struct bifc_command command; /* the one in flight */
    size_t prompts;              /* how many of its bytes were answered; 0 between commands */
    unsigned fillers_due;        /* of the check in flight */
};

extern const struct protocol bifc_protocol;
extern const struct native bifc_natives[];

/* shadow.c */
void bifc_shadow_forget(struct bifc_shadow *shadow);
/* Notes the effect of a drawing command. That of a native one lasts until the next repaint. */
void bifc_shadow_update(struct bifc_shadow *shadow, const struct bifc_command *command);

/* fillers.c. Those that take a dialog plan an exchange and return true. */
bool bifc_hello_send(const struct bifc *adapter, struct dialog *dialog);
/* Finds out how a board that is in step refuses. */
bool bifc_refusal_learn(struct dialog *dialog);
/* Makes fillers due, which prove that the board waits for the start of a command. */
void bifc_check_begin(struct bifc *adapter);
bool bifc_check_continue(const struct bifc *adapter, struct dialog *dialog);

/* prompts.c. Each plans an exchange and returns true. */
bool bifc_command_begin(struct bifc *adapter, struct dialog *dialog, struct bifc_command command);
bool bifc_command_continue(struct bifc *adapter, struct dialog *dialog);

/* draw.c */
bool bifc_draw_plan(struct bifc *adapter, struct dialog *dialog);

/* natives.c */
struct bifc_command bifc_native_command(const struct job *job);
