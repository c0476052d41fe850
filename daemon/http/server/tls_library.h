/*
 * GnuTLS and libmicrohttpd each start GnuTLS as they are loaded, which takes a megabyte of memory
 * even if HTTPS is never used. This program's own definitions of two of its symbols put that off.
 */
#pragma once

#include <stdbool.h>

/* Before HTTPS is served. May be repeated. */
bool tls_library_start(void);
