/* Facts about the machine that the daemon runs on. */
#pragma once

/*
 * Its main IPv4 address: that of the first interface that is connected, and is no loopback. NULL if
 * there is none. The caller frees it.
 */
char *machine_address(void);
