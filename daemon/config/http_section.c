#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/config/files.h"
#include "daemon/config/section.h"

#define LOOPBACK "127.0.0.1"

enum { DEFAULT_PORT = 8470 };

enum {
    KEY_LISTEN,
    KEY_TOKEN,
    KEY_TOKEN_FILE,
    KEY_WEBHOOK,
    KEY_WEBHOOK_FILE,
    KEY_CERT,
    KEY_KEY,
    KEY_ANONYMOUS,
    KEY_HOSTS
};

const struct param http_keys[] = {
    [KEY_LISTEN] = OPTIONAL_PARAM(
        PARAM_TEXT, "listen", 0, 0, LOOPBACK,
        "`ADDRESS:PORT`, `[IPV6]:PORT` or `off`. `0.0.0.0:8470` is all networks, and `[::]:8470` "
        "the same with IPv6. Any address but loopback needs a token or `allow_anonymous`",
        .implied = "`127.0.0.1:8470`"),
    [KEY_TOKEN] =
        OPTIONAL_TEXT("token", "with one, requests must carry `Authorization: Bearer TOKEN`",
                      .implied = "the credential `http_token`, else none"),
    [KEY_TOKEN_FILE] = OPTIONAL_FILE("token_file", 0, 0, "a file whose first line is the token"),
    [KEY_WEBHOOK] = OPTIONAL_TEXT(
        "webhook_token",
        "turns on `/api/v1/webhook/TOKEN/NAME?text=...`, for senders that can only call a URL",
        .implied = "the credential `webhook_token`, else none"),
    [KEY_WEBHOOK_FILE] =
        OPTIONAL_FILE("webhook_token_file", 0, 0, "a file whose first line is that token"),
    [KEY_CERT] =
        OPTIONAL_FILE("tls_cert", 1, 0,
                      "a PEM file. With it and `tls_key`, the daemon speaks HTTPS instead of HTTP"),
    [KEY_KEY] = OPTIONAL_FILE("tls_key", 1, 0, "its key, in PEM"),
    [KEY_ANONYMOUS] =
        OPTIONAL_BOOLEAN("allow_anonymous", NULL, "listen beyond loopback without a token"),
    [KEY_HOSTS] = OPTIONAL_PARAM(
        PARAM_TEXT, "hosts", 0, 0, "",
        "host names by which clients may reach a daemon that has no token, besides its addresses, "
        "`localhost` and the machine's name. Separate them with spaces"),
    {0},
};

static char **split_hosts(char *list) {
    char **hosts = must_allocate((strlen(list) / 2 + 2) * sizeof *hosts);
    size_t count = 0;
    for (char *word; (word = strtok_r(list, " \t,", &list));)
        hosts[count++] = must_copy_text(word);
    return hosts;
}

static bool read_address(const char *text, struct http_config *http, struct problem *problem) {
    struct in_addr v4;
    struct in6_addr v6;
    http->port = DEFAULT_PORT;
    if (!host_and_port_parse(text, &http->host, &http->port, problem))
        return false;
    if (strcasecmp(http->host, "localhost") == 0) {
        free(http->host);
        http->host = must_copy_text(LOOPBACK);
    }
    if (inet_pton(AF_INET, http->host, &v4) == 1)
        http->is_loopback = ntohl(v4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    else if (inet_pton(AF_INET6, http->host, &v6) == 1)
        http->is_loopback = IN6_IS_ADDR_LOOPBACK(&v6);
    else
        return problem_invalid(problem, "\"%.64s\" is not an IP address", http->host);
    return true;
}

static bool read_listen(const char *text, struct http_config *http, struct problem *problem) {
    bool on;
    http->enabled = !parse_boolean(text, &on) || on;
    if (!http->enabled)
        return true;
    if (!read_address(text, http, problem)) {
        problem_append(problem, "; write 127.0.0.1:8470, 0.0.0.0:8470 for all networks, or off");
        return problem_prefix(problem, "listen: ");
    }
    if (!http->is_loopback && !http->token && !http->allow_anonymous)
        return problem_invalid(
            problem,
            "listen: on %s anyone on the network could drive the displays; "
            "set token or token_file, or allow_anonymous = true%s",
            http->host, http->webhook_token ? "; webhook_token guards only the webhook" : "");
    return true;
}

static bool read_tokens(const struct value *values, struct http_config *http,
                        struct problem *problem) {
    if (!secret_choose("token", &values[KEY_TOKEN], &values[KEY_TOKEN_FILE], "http_token",
                       &http->token, problem) ||
        !secret_choose("webhook_token", &values[KEY_WEBHOOK], &values[KEY_WEBHOOK_FILE],
                       "webhook_token", &http->webhook_token, problem))
        return false;
    if (http->token && http->webhook_token && strcmp(http->token, http->webhook_token) == 0)
        return problem_invalid(problem,
                               "webhook_token%s: must differ from token, as it travels in URLs",
                               values[KEY_WEBHOOK_FILE].given ? "_file" : "");
    return true;
}

static bool read_tls(const struct value *values, struct http_config *http,
                     struct problem *problem) {
    if (values[KEY_CERT].given != values[KEY_KEY].given)
        return problem_invalid(problem, "%s: HTTPS needs both tls_cert and tls_key",
                               values[KEY_CERT].given ? "tls_cert" : "tls_key");
    for (int key = KEY_CERT; key <= KEY_KEY; key++)
        if (values[key].given && !strstr((const char *)values[key].bytes, "-----BEGIN "))
            return problem_invalid(problem, "%s: %s is not in PEM format", http_keys[key].name,
                                   values[key].text);
    http->tls_cert = must_copy_text((const char *)values[KEY_CERT].bytes);
    http->tls_key = must_copy_text((const char *)values[KEY_KEY].bytes);
    return true;
}

bool http_section_read(const struct section *section, struct http_config *http,
                       struct problem *problem) {
    AUTO_FORM form = form_new(http_keys);
    const struct value *values = form.values;
    if (!section_fill(section, &form, NULL, problem))
        return false;
    http->allow_anonymous = values[KEY_ANONYMOUS].integer;
    http->hosts = split_hosts(values[KEY_HOSTS].text);
    if (!read_tokens(values, http, problem) ||
        !read_listen(values[KEY_LISTEN].text, http, problem) || !read_tls(values, http, problem))
        return section_locate(section, problem);
    http->fingerprint = form.fingerprint + hash_text(http->token);
    return true;
}
