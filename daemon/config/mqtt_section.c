#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/encoding.h"
#include "daemon/config/files.h"
#include "daemon/config/section.h"

enum { PLAIN_PORT = 1883, TLS_PORT = 8883, MAX_TOPIC = 1024 };

enum {
    KEY_HOST,
    KEY_PORT,
    KEY_PREFIX,
    KEY_DISCOVERY,
    KEY_DISCOVERY_PREFIX,
    KEY_USERNAME,
    KEY_PASSWORD,
    KEY_PASSWORD_FILE,
    KEY_CLIENT_ID,
    KEY_VERSION,
    KEY_TLS,
    KEY_CA,
    KEY_CERT,
    KEY_KEY,
};

static const char *const versions[] = {"5", "3.1.1", NULL};

const struct param mqtt_keys[] = {
    [KEY_HOST] =
        OPTIONAL_PARAM(PARAM_TEXT, "host", 1, 253, "localhost",
                       "the broker's name or address. Each of a name's addresses is tried"),
    [KEY_PORT] = OPTIONAL_INTEGER("port", 1, UINT16_MAX, NULL, "the broker's port",
                                  .implied = "1883, with TLS 8883"),
    [KEY_PREFIX] = OPTIONAL_PARAM(PARAM_TEXT, "prefix", 0, 0, "displayd",
                                  "the start of every topic. It may have several levels"),
    [KEY_DISCOVERY] = OPTIONAL_BOOLEAN(
        "discovery", "true", "announce the displays to [Home Assistant](home-assistant.md)"),
    [KEY_DISCOVERY_PREFIX] = OPTIONAL_PARAM(PARAM_TEXT, "discovery_prefix", 0, 0, "homeassistant",
                                            "the start of the topics that announce them"),
    [KEY_USERNAME] =
        OPTIONAL_PARAM(PARAM_TEXT, "username", 1, UINT16_MAX, NULL, "the name to log in with"),
    [KEY_PASSWORD] = OPTIONAL_PARAM(PARAM_TEXT, "password", 0, UINT16_MAX, NULL, "needs `username`",
                                    .implied = "the credential `mqtt_password`, else none"),
    [KEY_PASSWORD_FILE] =
        OPTIONAL_FILE("password_file", 0, UINT16_MAX, "a file whose first line is the password"),
    [KEY_CLIENT_ID] =
        OPTIONAL_PARAM(PARAM_TEXT, "client_id", 1, 255, NULL, "should be unique on the broker",
                       .implied = "`displayd-NODE`"),
    [KEY_VERSION] = OPTIONAL_CHOICE("version", versions, NULL, "of MQTT",
                                    .implied = "`5`, falling back to `3.1.1`"),
    [KEY_TLS] = OPTIONAL_BOOLEAN("tls", NULL,
                                 "TLS 1.2 or later. The broker's certificate must be for `host`",
                                 .implied = "`true` if a certificate is named"),
    [KEY_CA] = OPTIONAL_FILE("ca_file", 1, 0, "the authorities to trust, in PEM",
                             .implied = "the system's"),
    [KEY_CERT] = OPTIONAL_FILE("cert_file", 1, 0, "a client certificate, in PEM"),
    [KEY_KEY] = OPTIONAL_FILE("key_file", 1, 0, "its key, in PEM, without a passphrase"),
    {0},
};

static bool check_host(const char *host, struct problem *problem) {
    const char *colon = strchr(host, ':');
    if (strpbrk(host, " /@[") || (colon && !strchr(colon + 1, ':')))
        return problem_invalid(problem,
                               "host: must be a bare name or address, such as "
                               "homeassistant.local; port, tls and username are keys of their own");
    return true;
}

static bool check_prefix(const char *key, const char *prefix, struct problem *problem) {
    size_t length = strlen(prefix);
    if (length == 0 || length > MAX_TOPIC || strpbrk(prefix, "+#") || prefix[length - 1] == '/' ||
        has_control_character(prefix))
        return problem_invalid(
            problem, "%s: must be a topic without +, # or a final /, not \"%.80s\"", key, prefix);
    return true;
}

/* Naming a certificate is asking for TLS. */
static bool read_tls(struct form *form, struct mqtt_config *mqtt, struct problem *problem) {
    const struct value *values = form->values;
    bool has_files = values[KEY_CA].given || values[KEY_CERT].given;
    if (values[KEY_CERT].given != values[KEY_KEY].given)
        return problem_invalid(problem,
                               "%s: a client certificate needs both cert_file and key_file",
                               values[KEY_CERT].given ? "cert_file" : "key_file");
    mqtt->tls = values[KEY_TLS].given ? values[KEY_TLS].integer : has_files;
    if (has_files && !mqtt->tls)
        return problem_invalid(problem,
                               "tls: is off, but a certificate is named; remove one or the other");
    mqtt->ca_file = form_take_text(form, KEY_CA);
    mqtt->cert_file = form_take_text(form, KEY_CERT);
    mqtt->key_file = form_take_text(form, KEY_KEY);
    return true;
}

static bool read_login(struct form *form, struct mqtt_config *mqtt, struct problem *problem) {
    const struct value *literal = &form->values[KEY_PASSWORD],
                       *file = &form->values[KEY_PASSWORD_FILE];
    mqtt->username = form_take_text(form, KEY_USERNAME);
    if (mqtt->username)
        return secret_choose("password", literal, file, "mqtt_password", &mqtt->password, problem);
    if (literal->given || file->given)
        return problem_invalid(problem, "password%s: needs a username", file->given ? "_file" : "");
    return true;
}

bool mqtt_section_read(const struct section *section, const char *node, struct mqtt_config *mqtt,
                       struct problem *problem) {
    AUTO_FORM form = form_new(mqtt_keys);
    const struct value *values = form.values;
    if (!section_fill(section, &form, NULL, problem))
        return false;
    mqtt->enabled = true;
    mqtt->host = form_take_text(&form, KEY_HOST);
    mqtt->prefix = form_take_text(&form, KEY_PREFIX);
    mqtt->discovery = values[KEY_DISCOVERY].integer;
    mqtt->discovery_prefix = form_take_text(&form, KEY_DISCOVERY_PREFIX);
    mqtt->client_id = values[KEY_CLIENT_ID].given ? form_take_text(&form, KEY_CLIENT_ID)
                                                  : must_format("displayd-%s", node);
    mqtt->version =
        values[KEY_VERSION].given ? MQTT_VERSION_5 + values[KEY_VERSION].integer : MQTT_VERSION_ANY;
    mqtt->path_hash = hash_text(section->path);
    if (!check_host(mqtt->host, problem) || !check_prefix("prefix", mqtt->prefix, problem) ||
        !check_prefix("discovery_prefix", mqtt->discovery_prefix, problem) ||
        !read_login(&form, mqtt, problem) || !read_tls(&form, mqtt, problem))
        return section_locate(section, problem);
    mqtt->port = values[KEY_PORT].given ? values[KEY_PORT].integer
                 : mqtt->tls            ? TLS_PORT
                                        : PLAIN_PORT;
    mqtt->fingerprint = form.fingerprint + hash_text(node) + hash_text(mqtt->password);
    return true;
}
