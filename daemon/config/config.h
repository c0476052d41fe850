/* The config file, as checked settings. */
#pragma once

#include "daemon/config/warnings.h"
#include "protocols/core/emulation/cable_quirks.h"
#include "protocols/core/protocol.h"

enum { MAX_DISPLAYS = 256, MAX_NAME = 64 };

/* The kinds of section, ending with NULL, and the keys of each. A protocol adds its options. */
extern const char *const section_kinds[];
extern const struct param *const section_tables[][2];

/* A `fingerprint` is equal in two configs when the section, and each file it names, is the same. */

struct http_config {
    bool enabled;
    char *host; /* numeric, without brackets */
    unsigned port;
    bool is_loopback;
    char *token, *webhook_token; /* each NULL for none */
    char *tls_cert, *tls_key;    /* the PEM text itself; NULL for plain HTTP */
    bool allow_anonymous;
    char **hosts; /* ends with NULL; never NULL itself */
    uint64_t fingerprint;
};

enum mqtt_version { MQTT_VERSION_ANY, MQTT_VERSION_5, MQTT_VERSION_311 };

struct mqtt_config {
    bool enabled;
    char *host;
    unsigned port;
    char *prefix;
    bool discovery;
    char *discovery_prefix;
    char *username, *password; /* NULL for none */
    char *client_id;           /* "displayd-NODE" unless given */
    enum mqtt_version version;
    uint64_t path_hash; /* of the config file, which helps to tell two daemons apart */
    bool tls;
    char *ca_file, *cert_file, *key_file; /* paths; NULL for the system's CAs, and no certificate */
    uint64_t fingerprint;
};

enum link_kind { LINK_TTY, LINK_TCP, LINK_I2C, LINK_SPI, LINK_GPIO, LINK_EMULATOR };

struct night {
    bool enabled;
    unsigned start, end; /* minutes after local midnight; `end` is outside */
    unsigned brightness; /* the highest within it */
};

enum { BRIGHTNESS_UNSET = -1, BRIGHTNESS_AUTO = -2 };

/* A percentage or "auto", in the config and in commands. */
bool brightness_parse(const char *text, int *brightness, struct problem *problem);

/* What a key does by itself. */
enum shortcut { SHORTCUT_NONE, SHORTCUT_NEXT, SHORTCUT_PREVIOUS, SHORTCUT_DISMISS };

/* "next", ... indexed by shortcut; ends with NULL. */
extern const char *const shortcut_names[];

/* Counted, because a display that a reload leaves unchanged keeps its section. */
struct display_config {
    unsigned references;
    char *name;
    const struct protocol *protocol;
    struct setup setup;
    struct raster *raster; /* of a pixel display, with its fonts open; else NULL */

    char *port; /* as written */
    enum link_kind link;
    char *tcp_host;
    unsigned tcp_port;
    bool echo;
    usec_t latency;
    bool latency_given;   /* else it is found out */
    struct value *quirks; /* of the protocol's emulator; never NULL */
    struct cable_quirks cable_quirks;

    usec_t sensor_intervals[MAX_SENSORS]; /* by index in the capabilities; 0 is not polled */
    bool polls_light;
    double dead_band; /* volts that an analog reading must move */
    usec_t hold_time; /* of a key, before its `hold` event */
    enum shortcut on_press[MAX_KEYS];
    usec_t sleep_after; /* 0 for never */
    usec_t scroll_step;
    char *line_break; /* a marker in text; NULL for none */
    bool native;

    int brightness;     /* percent, or BRIGHTNESS_... */
    int contrast;       /* percent, or -1 */
    char *light_source; /* another display's name, or NULL for its own sensor */
    unsigned brightness_min, brightness_max; /* of `auto` */
    struct night night;

    uint64_t fingerprint;
};

enum { MAX_FEED_TOPICS = 16 };
enum { FEED_TEXT, FEED_FIRST_LINE, FEED_TEMPLATES = FEED_FIRST_LINE + MAX_LINES };

/* What only `feeds_check` can judge. */
struct feed_source {
    char *text;  /* NULL where not given */
    char *place; /* "FILE:LINE" */
};

/* A key that goes into each command as it was written. It has been checked. */
struct feed_option {
    const char *key;
    char *value;
};

/* A [screen] section. */
struct feed_config {
    char *name;      /* also the screen's */
    char **displays; /* they exist */
    size_t display_count;
    char *topics[MAX_FEED_TOPICS];
    char *topic_names[MAX_FEED_TOPICS + 1]; /* "" for the key `topic`; ends with NULL */
    size_t topic_count;
    struct feed_source templates[FEED_TEMPLATES]; /* `\n` is already a newline */
    struct feed_source when;
    struct feed_option *options; /* ends with one without a key */
    usec_t ttl;                  /* 0 for none */
    bool notify, beep, per_topic;
    uint64_t fingerprint; /* without its displays */
};

bool feed_config_has_display(const struct feed_config *feed, const char *display);

struct config {
    char *node;
    char *state_dir; /* NULL: nothing is stored */
    char *locale;    /* installed; NULL for none */
    struct http_config http;
    struct mqtt_config mqtt;
    struct display_config **displays;
    size_t display_count;
    struct feed_config *feeds;
    size_t feed_count;
    struct config_warnings warnings;
};

/*
 * Each returns NULL, and a problem that starts with "FILE:LINE: ", for a bad config. `demo` adds
 * one emulated display of each protocol, named after it; `path` may then be NULL.
 * Relative paths in the config start at its own folder.
 */
struct config *config_load(const char *path, bool demo, struct problem *problem);
struct config *config_parse(const void *bytes, size_t length, const char *path, bool demo,
                            struct problem *problem);
/* Takes NULL. */
void config_free(struct config *config);

/* The adapter of a display, with the lines of its raster. `display` must outlive it. */
void display_config_init_device(const struct display_config *display, struct device *device);

struct display_config *display_config_retain(struct display_config *display);
void display_config_release(struct display_config *display);

/* Whether two displays are addressed slaves on one serial line, and so share a port. */
bool display_configs_share_bus(const struct display_config *a, const struct display_config *b);
