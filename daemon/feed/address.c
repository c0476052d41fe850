#include "daemon/feed/address.h"

#include <arpa/inet.h>
#include <limits.h>
#include <linux/if_addr.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "daemon/base/buffer.h"

/* Below /proc/self, because ProcSubset= hides /proc/net. */
#define ROUTES "/proc/self/net/route"
#define IPV6_ADDRESSES "/proc/self/net/if_inet6"

enum { MAX_TABLE = 1024 * 1024, MAX_ADDRESSES = 256, MAX_COLUMNS = 8 };
enum { LINK_LOCAL_NET = 169 << 8 | 254 };
enum { ROUTE_INTERFACE, ROUTE_METRIC = 6, ROUTE_MASK };
enum { IPV6_ADDRESS, IPV6_SCOPE = 3, IPV6_FLAGS, IPV6_INTERFACE };

enum rank { RANK_NONE, RANK_LINK_LOCAL, RANK_IPV6, RANK_IPV4, RANK_DEFAULT_ROUTE };

struct search {
    int socket;
    char routed[IFNAMSIZ]; /* the interface with the default route */
    enum rank rank;
    char best[INET6_ADDRSTRLEN];
};

/* Cuts the next line of a table into its first columns, and returns their number. */
static size_t row_read(char **table, char *columns[MAX_COLUMNS]) {
    char *line = strsep(table, "\n"), *rest;
    size_t count = 0;
    while (count < MAX_COLUMNS && (columns[count] = strtok_r(count ? NULL : line, " \t", &rest)))
        count++;
    return count;
}

static bool interface_is_up(const struct search *search, const char *name) {
    struct ifreq request = {0};
    snprintf(request.ifr_name, sizeof request.ifr_name, "%s", name);
    return ioctl(search->socket, SIOCGIFFLAGS, &request) == 0 &&
           (request.ifr_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING;
}

static void default_route_find(struct search *search) {
    AUTO_BUFFER table = {0};
    unsigned long lowest = ULONG_MAX;
    char *columns[MAX_COLUMNS];
    buffer_read_file(&table, ROUTES, MAX_TABLE);
    for (char *rest = table.data; rest;) {
        if (row_read(&rest, columns) <= ROUTE_MASK || strcmp(columns[ROUTE_MASK], "00000000") != 0)
            continue;
        unsigned long metric = strtoul(columns[ROUTE_METRIC], NULL, 10);
        if (metric < lowest && interface_is_up(search, columns[ROUTE_INTERFACE])) {
            lowest = metric;
            snprintf(search->routed, sizeof search->routed, "%s", columns[ROUTE_INTERFACE]);
        }
    }
}

static void search_offer(struct search *search, const char *interface, enum rank rank, int family,
                         const void *address) {
    if (rank > search->rank && interface_is_up(search, interface) &&
        inet_ntop(family, address, search->best, sizeof search->best))
        search->rank = rank;
}

static void ipv4_search(struct search *search) {
    struct ifreq entries[MAX_ADDRESSES];
    struct ifconf list = {.ifc_len = sizeof entries, .ifc_req = entries};
    if (ioctl(search->socket, SIOCGIFCONF, &list) < 0)
        return;
    for (size_t i = 0; i < (size_t)list.ifc_len / sizeof *entries; i++) {
        const char *interface = entries[i].ifr_name;
        struct sockaddr_in address;
        memcpy(&address, &entries[i].ifr_addr, sizeof address);
        enum rank rank = ntohl(address.sin_addr.s_addr) >> 16 == LINK_LOCAL_NET ? RANK_LINK_LOCAL
                         : strcmp(interface, search->routed) == 0               ? RANK_DEFAULT_ROUTE
                                                                                : RANK_IPV4;
        search_offer(search, interface, rank, AF_INET, &address.sin_addr);
    }
}

static void ipv6_search(struct search *search) {
    enum { UNFIT = IFA_F_TEMPORARY | IFA_F_TENTATIVE | IFA_F_DEPRECATED };
    AUTO_BUFFER table = {0};
    char *columns[MAX_COLUMNS];
    struct in6_addr address;
    buffer_read_file(&table, IPV6_ADDRESSES, MAX_TABLE);
    for (char *rest = table.data; rest;) {
        if (row_read(&rest, columns) <= IPV6_INTERFACE || strcmp(columns[IPV6_SCOPE], "00") != 0 ||
            strlen(columns[IPV6_ADDRESS]) != 2 * sizeof address ||
            strtoul(columns[IPV6_FLAGS], NULL, 16) & UNFIT)
            continue;
        for (size_t i = 0; i < sizeof address; i++) {
            const char *hex = columns[IPV6_ADDRESS] + 2 * i;
            address.s6_addr[i] = (uint8_t)strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16);
        }
        search_offer(search, columns[IPV6_INTERFACE], RANK_IPV6, AF_INET6, &address);
    }
}

char *address_find(void) {
    struct search search = {.socket = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
    if (search.socket < 0)
        return NULL;
    default_route_find(&search);
    ipv4_search(&search);
    if (search.rank < RANK_IPV6)
        ipv6_search(&search);
    close(search.socket);
    return search.rank ? must_copy_text(search.best) : NULL;
}
