#include "daemon/mqtt/home_assistant/page_link.h"

#include <arpa/inet.h>
#include <string.h>

#include "daemon/base/machine.h"

static bool is_every_address(const char *host) {
    struct in6_addr v6;
    return strcmp(host, "0.0.0.0") == 0 ||
           (inet_pton(AF_INET6, host, &v6) == 1 && IN6_IS_ADDR_UNSPECIFIED(&v6));
}

char *page_link(const struct http_config *http) {
    if (!http->enabled || http->is_loopback)
        return NULL;
    AUTO_FREE char *host =
        is_every_address(http->host) ? machine_address() : must_copy_text(http->host);
    if (!host)
        return NULL;
    bool bracketed = strchr(host, ':');
    return must_format("%s://%s%s%s:%u/", http->tls_cert ? "https" : "http", bracketed ? "[" : "",
                       host, bracketed ? "]" : "", http->port);
}
