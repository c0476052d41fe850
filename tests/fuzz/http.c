/*
 * Queries, forms and the webhook, through libmicrohttpd. After the bytes of a variant, an input is
 * one byte for the route, one for the Content-Type, a line with the end of the URL, and the body.
 */
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

#include "daemon/http/routes/routes.h"
#include "daemon/http/server/dispatch.h"
#include "daemon/http/server/server.h"
#include "tests/fuzz/subject.h"

#define TOKEN "Sesame"
#define WEBHOOK "/api/v1/webhook/" TOKEN
#define DISPLAYS "/api/v1/displays"

enum { MAX_STEPS = 100000 };

static const struct way {
    const char *method, *folder, *key;
} ways[] = {
    {"POST", DISPLAYS, ""}, {"PUT", DISPLAYS, "/text"}, {"POST", DISPLAYS, "/leds/1"},
    {"GET", WEBHOOK, ""},   {"POST", WEBHOOK, ""},
};

static const char *const content_types[] = {
    "Content-Type: application/x-www-form-urlencoded\r\n",
    "Content-Type: multipart/form-data; boundary=cut\r\n",
    "Content-Type: text/plain\r\n",
    "",
};

static void request_write(struct buffer *out, const struct way *way, const char *display,
                          struct input *input) {
    const char *content_type = INPUT_CHOICE(input, content_types);
    buffer_printf(out, "%s %s/%s%s", way->method, way->folder, display, way->key);
    for (struct input end = input_until(input, "\n"); end.length;) {
        uint8_t byte = input_byte(&end);
        buffer_printf(out, byte > ' ' ? "%c" : "%%%02X", byte);
    }
    buffer_printf(out, " HTTP/1.0\r\n%sContent-Length: %zu\r\n\r\n", content_type, input->length);
    buffer_add(out, input->bytes, input->length);
}

static void on_wake(void *unused) {
    (void)unused;
}

/* Lets time pass until the server has answered and closed the connection. */
static void answer_await(struct MHD_Daemon *server, int fd, struct buffer *answer) {
    char bytes[4096];
    for (unsigned step = 0;; step++) {
        require(step < MAX_STEPS, "the request gets no answer");
        MHD_run(server);
        ssize_t length = recv(fd, bytes, sizeof bytes, MSG_DONTWAIT);
        if (length == 0)
            return;
        if (length > 0)
            buffer_add(answer, bytes, length);
        else
            virtual_clock_run(10 * MSEC);
    }
}

static void exchange(const struct http_config *config, const struct buffer *request,
                     struct buffer *answer) {
    struct problem problem;
    struct sockaddr_in peer = {.sin_family = AF_INET};
    int ends[2];
    struct MHD_Daemon *server = server_prepare(config, &problem);
    require(server && socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0, "there is no server");
    clients_init(on_wake);
    dispatch_configure(config, routes);
    MHD_add_connection(server, ends[0], (struct sockaddr *)&peer, sizeof peer);
    require(write(ends[1], request->data, request->length) == (ssize_t)request->length,
            "the request does not fit in the socket");
    answer_await(server, ends[1], answer);
    close(ends[1]);
    server_discard(server);
}

static void answer_check(const struct buffer *answer, bool may_quote_token) {
    const char *text = buffer_text(answer), *blank_line = strstr(text, "\r\n\r\n");
    require(blank_line, "the answer has no body: %s", text);
    /* libmicrohttpd refuses a URL of very many fields by itself. */
    if (strstr(text, "Content-Type: application/json"))
        require_json(blank_line + 4, strlen(blank_line + 4));
    else
        require(strstr(text, " 431 "), "the answer is no JSON: %s", text);
    require(may_quote_token || !strstr(text, TOKEN), "the answer has the token: %s", text);
}

static void run(struct input *input) {
    AUTO_BUFFER request = {0};
    AUTO_BUFFER answer = {0};
    struct config *config = variant_choose(NULL, input);
    config->http.webhook_token = must_copy_text(TOKEN);
    const struct display *display = subject_start(config);
    subject_await_online();

    const struct way *way = &INPUT_CHOICE(input, ways);
    bool input_has_token = memmem(input->bytes, input->length, TOKEN, strlen(TOKEN));
    request_write(&request, way, display_name(display), input);
    exchange(&config->http, &request, &answer);
    answer_check(&answer, input_has_token);
    if (strcmp(way->folder, WEBHOOK) == 0) {
        struct command settings = {.settings = *display_preferences(display)};
        require(!command_has_settings(&settings) && !subject_ran_native() &&
                    !strstr(buffer_text(&answer), "\"data\":"),
                "the webhook took more than content: %s", buffer_text(&answer));
    }
    subject_check_reports();
    subject_stop();
}

/* The first way is '2', and the first Content-Type is '0'. */
static void sow(void) {
    static const char *const seeds[] = {
        "20\ntext=Hi+21%C2%B0C&ttl=5&line1/bar=40&brightness=9",
        "30\ntext=50% x=1",
        "33?value=%FC+1\n",
        "40\nleds/1=on",
        "50?notify=Bell&duration=0.1&name=a&line1=2\n",
        "50/more?screen=a&remove=1&power=0\n",
        "62\n{\"text\":1,\"read\":\"light\"}",
        "21\n--cut\r\nContent-Disposition: form-data; name=\"text\"; filename=\"a\"\r\n"
        "Content-Type: text/plain\r\nContent-Transfer-Encoding: 8bit\r\n\r\n12\r\n"
        "--cut\r\nContent-Disposition: form-data; name=\"ttl\"\r\n\r\n5\r\n--cut--\r\n",
        "31\n--cut\r\nContent-Disposition: form-data; name=\"text\"\r\n"
        "Content-Type: multipart/mixed; boundary=in\r\n\r\n"
        "--in\r\nContent-Disposition: file; filename=\"a\"\r\n\r\n1\r\n--in--\r\n--cut--\r\n",
    };
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        variant_sow(seeds[i]);
}

const struct target http_target = {"http", run, sow};
