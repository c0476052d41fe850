#include "daemon/http/server/guard.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/encoding.h"

enum { MAX_HOST = 256 };

/* HOST[:PORT] without its port, brackets and final dot. Empty if it has not that form. */
static void authority_host(const char *authority, char host[MAX_HOST]) {
    bool bracketed = authority[0] == '[';
    const char *start = authority + bracketed;
    size_t length = strcspn(start, bracketed ? "]" : ":");
    const char *port = start + length + (bracketed && start[length]);
    if (*port == ':')
        port += 1 + strspn(port + 1, "0123456789");
    if (length > 0 && start[length - 1] == '.')
        length--;
    snprintf(host, MAX_HOST, "%.*s", *port || length >= MAX_HOST ? 0 : (int)length, start);
}

static bool host_is_address(const char *host) {
    struct in6_addr address;
    return inet_pton(AF_INET, host, &address) == 1 || inet_pton(AF_INET6, host, &address) == 1;
}

/* Its host name, the first label of that, or the label with the ".local" of multicast DNS. */
static bool host_is_this_machine(const char *host) {
    char name[MAX_HOST] = "";
    gethostname(name, sizeof name - 1);
    if (strcasecmp(host, name) == 0)
        return true;
    name[strcspn(name, ".")] = '\0';
    const char *domain = text_after(host, name);
    return domain && (!*domain || strcasecmp(domain, ".local") == 0);
}

static bool host_is_listed(const char *host, char *const *list) {
    for (; *list; list++) {
        char listed[MAX_HOST];
        authority_host(*list, listed);
        if (strcasecmp(host, listed) == 0)
            return true;
    }
    return false;
}

/* Any other name may be a stranger's, pointed at this machine to make their page our own site. */
static bool host_is_ours(const struct http_config *config, const char *authority) {
    char host[MAX_HOST];
    authority_host(authority, host);
    return *host && (host_is_address(host) || strcasecmp(host, "localhost") == 0 ||
                     host_is_listed(host, config->hosts) || host_is_this_machine(host));
}

/* A plain server may stand behind a proxy that adds TLS, so it accepts both schemes. */
static bool origin_is_ours(const struct http_config *config, const char *origin, const char *host) {
    const char *authority = text_after(origin, "https://");
    if (!authority && !config->tls_cert)
        authority = text_after(origin, "http://");
    return authority && host && strcasecmp(authority, host) == 0;
}

bool guard_check_site(const struct http_config *config, const char *host, const char *origin,
                      struct problem *problem) {
    if (origin && !origin_is_ours(config, origin, host))
        return problem_set(problem, PROBLEM_FORBIDDEN,
                           "Origin \"%.200s\" is another site; only this server's own page may use "
                           "it from a browser",
                           origin);
    if (host && !config->token && !host_is_ours(config, host))
        return problem_set(problem, PROBLEM_FORBIDDEN,
                           "Host \"%.200s\" is not a name of this server; use its address, add the "
                           "name to `hosts` in [http], or set a token",
                           host);
    return true;
}

/* Takes a time that depends on the length of `guess`, and not on how much of it is right. */
static bool secret_matches(const char *secret, const char *guess, size_t guess_length) {
    size_t length = strlen(secret);
    volatile size_t difference = length ^ guess_length;
    for (size_t i = 0; i < guess_length; i++)
        difference |= (uint8_t)(guess[i] ^ secret[i % (length + 1)]);
    return difference == 0;
}

bool guard_check_token(const struct http_config *config, const char *authorization,
                       struct problem *problem) {
    if (!config->token)
        return true;
    const char *guess = authorization ? text_after(authorization, "Bearer ") : NULL;
    if (!guess)
        return problem_set(problem, PROBLEM_UNAUTHORIZED,
                           "a token is needed: send the header \"Authorization: Bearer TOKEN\"");
    guess += strspn(guess, " ");
    size_t length = strlen(guess);
    while (length > 0 && strchr(" \t", guess[length - 1]))
        length--;
    return secret_matches(config->token, guess, length) ||
           problem_set(problem, PROBLEM_UNAUTHORIZED, "the token is wrong");
}

bool guard_check_webhook(const struct http_config *config, const char *token,
                         struct problem *problem) {
    if (!config->webhook_token)
        return problem_set(problem, PROBLEM_NOT_FOUND,
                           "the webhook is off; webhook_token in [http] turns it on");
    return secret_matches(config->webhook_token, token, strlen(token)) ||
           problem_set(problem, PROBLEM_UNAUTHORIZED,
                       "the token is wrong, or the path is not /api/v1/webhook/TOKEN/NAME");
}
