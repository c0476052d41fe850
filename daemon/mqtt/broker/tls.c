#include "daemon/mqtt/broker/tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct tls {
    SSL_CTX *context;
    char *server_name; /* NULL if the host is an address */
    char fault[256];
};

static struct tls *tls_of(const SSL *ssl) {
    return SSL_CTX_get_app_data(SSL_get_SSL_CTX(ssl));
}

static const char *verify_advice(long error) {
    switch (error) {
    case X509_V_ERR_HOSTNAME_MISMATCH:
    case X509_V_ERR_IP_ADDRESS_MISMATCH:
        return "set host to a name that is in the certificate";
    case X509_V_ERR_CERT_HAS_EXPIRED:
    case X509_V_ERR_CERT_NOT_YET_VALID:
        return "check its dates and this machine's clock";
    default:
        return "set ca_file to the authority that signed it";
    }
}

static void alert_note(struct tls *tls, const SSL *ssl, bool received, int alert) {
    long error = SSL_get_verify_result(ssl);
    if (error != X509_V_OK)
        snprintf(tls->fault, sizeof tls->fault, "its certificate is not accepted (%s); %s",
                 X509_verify_cert_error_string(error), verify_advice(error));
    else if (received)
        snprintf(tls->fault, sizeof tls->fault,
                 "it refused the TLS handshake (%s); check cert_file and key_file",
                 SSL_alert_desc_string_long(alert));
}

static void on_progress(const SSL *ssl, int where, int value) {
    struct tls *tls = tls_of(ssl);
    if (!tls)
        return;
    if (where & SSL_CB_HANDSHAKE_START)
        SSL_set_tlsext_host_name((SSL *)ssl, tls->server_name);
    if ((where & SSL_CB_ALERT) && value >> 8 == SSL3_AL_FATAL)
        alert_note(tls, ssl, where & SSL_CB_READ, value);
}

/* Without this, OpenSSL would wait for a passphrase on the terminal. */
static int passphrase_refuse(char *passphrase, int size, int writing, void *context) {
    (void)passphrase, (void)size, (void)writing, (void)context;
    return -1;
}

static bool file_refuse(struct problem *problem, const char *key, const char *path,
                        const char *expected) {
    unsigned long error = ERR_peek_error();
    const char *reason = ERR_GET_LIB(error) == ERR_LIB_SYS ? strerror(ERR_GET_REASON(error))
                                                           : ERR_reason_error_string(error);
    ERR_clear_error();
    return problem_invalid(problem, "[mqtt] %s: cannot use %s (%s); it must be %s", key, path,
                           reason ? reason : "unknown error", expected);
}

static bool files_load(SSL_CTX *context, const struct mqtt_config *config,
                       struct problem *problem) {
    if (!config->ca_file)
        SSL_CTX_set_default_verify_paths(context);
    else if (!SSL_CTX_load_verify_locations(context, config->ca_file, NULL))
        return file_refuse(problem, "ca_file", config->ca_file, "PEM certificates");
    if (!config->cert_file)
        return true;
    if (!SSL_CTX_use_certificate_chain_file(context, config->cert_file))
        return file_refuse(problem, "cert_file", config->cert_file, "a PEM certificate");
    if (!SSL_CTX_use_PrivateKey_file(context, config->key_file, SSL_FILETYPE_PEM) ||
        !SSL_CTX_check_private_key(context))
        return file_refuse(problem, "key_file", config->key_file,
                           "the PEM key of cert_file, without a passphrase");
    return true;
}

static bool name_require(struct tls *tls, const char *host, struct problem *problem) {
    SSL_CTX_set_verify(tls->context, SSL_VERIFY_PEER, NULL);
    X509_VERIFY_PARAM *checks = SSL_CTX_get0_param(tls->context);
    if (X509_VERIFY_PARAM_set1_ip_asc(checks, host))
        return true;
    tls->server_name = must_copy_text(host);
    X509_VERIFY_PARAM_set_hostflags(checks, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    return X509_VERIFY_PARAM_set1_host(checks, host, 0) ||
           problem_invalid(problem, "[mqtt] host: no certificate can be for \"%s\"", host);
}

struct tls *tls_new(const struct mqtt_config *config, struct problem *problem) {
    ERR_clear_error();
    SSL_CTX *context = SSL_CTX_new(TLS_client_method());
    if (!context) {
        problem_invalid(problem, "[mqtt] tls: OpenSSL cannot start; check its openssl.cnf");
        return NULL;
    }
    struct tls *tls = must_allocate(sizeof *tls);
    tls->context = context;
    SSL_CTX_set_app_data(context, tls);
    SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    SSL_CTX_set_info_callback(context, on_progress);
    SSL_CTX_set_default_passwd_cb(context, passphrase_refuse);
    if (name_require(tls, config->host, problem) && files_load(context, config, problem))
        return tls;
    tls_free(tls);
    return NULL;
}

void tls_free(struct tls *tls) {
    if (!tls)
        return;
    SSL_CTX_set_app_data(tls->context, NULL);
    SSL_CTX_free(tls->context);
    free(tls->server_name);
    free(tls);
}

SSL_CTX *tls_begin(struct tls *tls) {
    ERR_clear_error();
    tls->fault[0] = '\0';
    return tls->context;
}

const char *tls_fault(const struct tls *tls) {
    return tls->fault[0] ? tls->fault : NULL;
}
