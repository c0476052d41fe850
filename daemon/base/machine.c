#include "daemon/base/machine.h"

#include <arpa/inet.h>
#include <net/if.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "protocols/core/basics.h"

enum { MAX_INTERFACES = 32 };

static char *interface_address(int fd, struct ifreq *interface) {
    struct sockaddr_in address;
    char text[INET_ADDRSTRLEN];
    memcpy(&address, &interface->ifr_addr, sizeof address); /* the flags take its place */
    if (ioctl(fd, SIOCGIFFLAGS, interface) < 0 ||
        (interface->ifr_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING)
        return NULL;
    return must_copy_text(inet_ntop(AF_INET, &address.sin_addr, text, sizeof text));
}

/* Not with getifaddrs, which needs the netlink sockets that the service is denied. */
char *machine_address(void) {
    struct ifreq interfaces[MAX_INTERFACES] = {0};
    struct ifconf list = {.ifc_len = sizeof interfaces, .ifc_req = interfaces};
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return NULL;
    size_t count = ioctl(fd, SIOCGIFCONF, &list) == 0 ? list.ifc_len / sizeof *interfaces : 0;
    char *address = NULL;
    for (size_t i = 0; i < count && !address; i++)
        address = interface_address(fd, &interfaces[i]);
    close(fd);
    return address;
}
