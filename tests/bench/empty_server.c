/* empty-server PORT: the least that libmicrohttpd can do, on loopback, in one thread with epoll. */
#include <arpa/inet.h>
#include <microhttpd.h>
#include <stdio.h>
#include <stdlib.h>

static enum MHD_Result on_request(void *response, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *body,
                                  size_t *length, /* NOLINT(readability-non-const-parameter) */
                                  void **seen) {
    (void)path, (void)method, (void)version, (void)body, (void)length;
    if (*seen)
        return MHD_queue_response(connection, MHD_HTTP_OK, response);
    *seen = connection; /* an answer to the first call would turn keep-alive off */
    return MHD_YES;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: empty-server PORT\n", stderr);
        return 2;
    }
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)strtoul(argv[1], NULL, 10)),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct MHD_Response *response =
        MHD_create_response_from_buffer(2, "{}", MHD_RESPMEM_PERSISTENT);
    struct MHD_Daemon *server =
        MHD_start_daemon(MHD_USE_EPOLL | MHD_USE_ERROR_LOG, 0, NULL, NULL, on_request, response,
                         MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_END);
    while (server && MHD_run_wait(server, -1) == MHD_YES)
        continue;
    return EXIT_FAILURE;
}
