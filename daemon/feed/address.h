/* This machine's main IP address. */
#pragma once

/*
 * That of the interface with the default route, else of another that is up; IPv4 before IPv6, and
 * a link-local one last. NULL for none; the caller frees it. It only asks the kernel, in ways that
 * the service's sandbox allows, and sends nothing.
 */
char *address_find(void);
