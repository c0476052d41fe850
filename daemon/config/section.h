/* What the readers of the config's sections share. */
#pragma once

#include "daemon/config/config.h"
#include "daemon/config/ini.h"

/* A table of keys, and the values that a section gives them. */
struct form {
    const struct param *params;
    struct value *values;
    uint64_t fingerprint;
};

#define AUTO_FORM CLEANUP(form_clear) struct form

struct form form_new(const struct param *params);
void form_clear(struct form *form);
/* Hands a value's text to the caller. */
char *form_take_text(struct form *form, int key);

/* Gives each entry to the form that has its key, and loads the files. `second` may be NULL. */
bool section_fill(const struct section *section, struct form *first, struct form *second,
                  struct problem *problem);

/* "FILE:LINE" of the key, else of the heading. The caller frees it. */
char *section_place(const struct section *section, const char *key);

/*
 * Puts the file and line before the problem: those of the key that the message starts with, else
 * those of the heading. Returns false.
 */
bool section_locate(const struct section *section, struct problem *problem);

/* Letters, digits, _ and -, so that it is safe in a topic, a URL and an entity's id. */
bool name_check(const char *what, const char *name, struct problem *problem);

/* Takes "HOST:PORT", "[V6]:PORT" or "HOST", where `port` is left alone. The caller frees `host`. */
bool host_and_port_parse(const char *text, char **host, unsigned *port, struct problem *problem);

extern const struct param daemon_keys[], http_keys[], mqtt_keys[], display_keys[], feed_keys[];

/* The readers. On failure, what they have filled in still has to be freed. */
bool daemon_section_read(const struct section *section, struct config *config,
                         struct problem *problem);
bool http_section_read(const struct section *section, struct http_config *http,
                       struct problem *problem);
bool mqtt_section_read(const struct section *section, const char *node, struct mqtt_config *mqtt,
                       struct problem *problem);
bool display_section_read(const struct section *section, struct display_config *display,
                          struct config_warnings *warnings, struct problem *problem);
bool feed_section_read(const struct section *section, struct feed_config *feed,
                       struct problem *problem);
void feed_config_clear(struct feed_config *feed);

/* Works out the kind of link and the transport from `display->port`, and sets the defaults. */
bool port_name_parse(struct display_config *display, struct problem *problem);
/* Cuts `list`, which may be NULL, into pieces. */
bool on_press_parse(char *list, const struct capabilities *capabilities,
                    struct display_config *display, struct problem *problem);
