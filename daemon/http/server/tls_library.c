#include "daemon/http/server/tls_library.h"

#include <dlfcn.h>

int gnutls_global_init(void);
int _gnutls_global_init_skip(void); /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */

static bool libraries_loaded;

/* A program's constructors run after those of its libraries. */
__attribute__((constructor)) static void note_loaded(void) {
    libraries_loaded = true;
}

/* What GnuTLS's own GNUTLS_SKIP_GLOBAL_INIT defines. */
int _gnutls_global_init_skip(void) { /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */
    return true;
}

int gnutls_global_init(void) {
    int (*real)(void) = libraries_loaded ? dlsym(RTLD_NEXT, __func__) : 0;
    return real ? real() : 0;
}

bool tls_library_start(void) {
    static bool started;
    return started = started || gnutls_global_init() == 0;
}
