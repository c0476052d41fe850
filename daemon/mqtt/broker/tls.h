/*
 * TLS towards the broker. libmosquitto is only ever given an address, so the check of the name, and
 * the name that the broker is asked for, come from a context of ours.
 */
#pragma once

#include "daemon/config/config.h"

/* Reads the files. NULL, with a problem, if one of them cannot be used. */
struct tls *tls_new(const struct mqtt_config *config, struct problem *problem);
/* Takes NULL. Connections that use its context may outlive it. */
void tls_free(struct tls *tls);

/* Forgets the last fault, and returns the context for a new connection. */
struct ssl_ctx_st *tls_begin(struct tls *tls);

/* Why TLS failed since `tls_begin`, and what to do about it; NULL if it did not. */
const char *tls_fault(const struct tls *tls);
