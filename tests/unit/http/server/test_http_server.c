/* The server on real sockets of loopback, and a virtual clock. */
#include <arpa/inet.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/display/fleet.h"
#include "daemon/http/http.h"
#include "daemon/http/routes/event_stream.h"
#include "tests/support/check.h"
#include "tests/support/virtual_clock.h"

#define HEALTH "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"
#define EVENTS "GET /api/v1/events HTTP/1.0\r\n\r\n"
#define FRAMES "GET /api/v1/events?frames=true HTTP/1.0\r\n\r\n"
#define UPLOAD                                                                                     \
    "POST /api/v1/displays/lcd/text HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n"

enum { MAX_PEERS = 2 * MAX_CONNECTIONS, MAX_TURNS = 20000, SMALL_WINDOW = 4096 };

struct peer {
    struct buffer received;
    int fd;
    bool closed; /* by the server */
};

static struct config *config;
static struct sockaddr_in address;
static struct peer peers[MAX_PEERS];
static size_t peer_count;

static void turn(unsigned count) {
    while (count-- > 0)
        loop_turn(0);
}

static void pass_time(usec_t duration) {
    virtual_clock_run(duration);
    turn(10);
}

static void peer_send(const struct peer *peer, const char *text) {
    assert_int_equal(write(peer->fd, text, strlen(text)), strlen(text));
    turn(3);
}

static struct peer *peer_open(const char *request) {
    struct peer *peer = &peers[peer_count++];
    *peer = (struct peer){.fd = socket(AF_INET, SOCK_STREAM, 0)};
    setsockopt(peer->fd, SOL_SOCKET, SO_RCVBUF, &(int){SMALL_WINDOW}, sizeof(int));
    setsockopt(peer->fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    assert_int_equal(connect(peer->fd, (struct sockaddr *)&address, sizeof address), 0);
    peer_send(peer, request);
    return peer;
}

static void peer_close(struct peer *peer) {
    close(peer->fd);
    peer->fd = -1;
}

static void peer_read(struct peer *peer) {
    char bytes[4096];
    ssize_t length;
    while ((length = recv(peer->fd, bytes, sizeof bytes, MSG_DONTWAIT)) > 0)
        buffer_add(&peer->received, bytes, length);
    peer->closed |= length == 0 || errno != EAGAIN;
}

static bool peer_is_closed(struct peer *peer) {
    peer_read(peer);
    return peer->closed;
}

static size_t peer_count_of(struct peer *peer, const char *text) {
    peer_read(peer);
    size_t count = 0;
    const char *at = buffer_text(&peer->received), *end = at + peer->received.length;
    for (; (at = memmem(at, end - at, text, strlen(text))); at++)
        count++;
    return count;
}

/* The virtual clock stands still meanwhile: only the kernel is given time. */
#define TURN_UNTIL(condition)                                                                      \
    for (unsigned turns = 0; !(condition); turn(1), usleep(turns++ < 100 ? 0 : 500))               \
    assert_true(turns < MAX_TURNS)

static void peer_expect(struct peer *peer, const char *text) {
    TURN_UNTIL(peer_count_of(peer, text) > 0);
}

static void peers_open(size_t count, const char *request, const char *answer) {
    while (count-- > 0) {
        struct peer *peer = peer_open(request);
        if (answer)
            peer_expect(peer, answer);
    }
}

static void emit(enum event_kind kind, unsigned count) {
    while (count-- > 0) {
        events_emit(&(struct event){.kind = kind, .display = fleet_at(0)});
        turn(1);
    }
}

static void address_choose(void) {
    address = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(bind(fd, (struct sockaddr *)&address, sizeof address), 0);
    getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    close(fd);
}

static int start(void **state) {
    (void)state;
    address_choose();
    AUTO_FREE char *text = must_format("[http]\nlisten = 127.0.0.1:%u\n"
                                       "[display lcd]\nprotocol = superlcd\nport = emulator\n"
                                       "sensors = none\nkeys = pin0:low\n",
                                       ntohs(address.sin_port));
    struct problem problem;
    config = config_parse(text, strlen(text), "test.conf", false, &problem);
    if (!config || !http_configure(config, &problem))
        fail_msg("%s", problem.message);
    fleet_configure(config);
    pass_time(2 * SECOND);
    assert_true(display_is_online(fleet_at(0)));
    return 0;
}

static int stop(void **state) {
    (void)state;
    fleet_free();
    http_stop();
    config_free(config);
    for (; peer_count > 0; peer_count--) {
        peer_close(&peers[peer_count - 1]);
        buffer_free(&peers[peer_count - 1].received);
    }
    assert_true(timers_next() == NEVER);
    return 0;
}

static void the_connection_past_the_limit_is_told_so(void **state) {
    (void)state;
    peers_open(MAX_CONNECTIONS, HEALTH, "200 OK");
    struct peer *late = peer_open(HEALTH);
    peer_expect(late, "HTTP/1.1 429");
    peer_expect(late, "all 512 HTTP connections are in use");
    TURN_UNTIL(peer_is_closed(late));
    for (size_t i = 0; i < MAX_CONNECTIONS; i++)
        assert_false(peer_is_closed(&peers[i]));

    peer_close(&peers[7]);
    TURN_UNTIL(clients_count() < MAX_CONNECTIONS);
    peer_expect(peer_open(HEALTH), "200 OK");
}

static void silent_newcomers_do_not_pile_up(void **state) {
    (void)state;
    peers_open(MAX_CONNECTIONS + MAX_SURPLUS + 1, "", NULL);
    TURN_UNTIL(peer_is_closed(&peers[MAX_CONNECTIONS]));
    assert_false(peer_is_closed(&peers[MAX_CONNECTIONS + 1]));
    peer_expect(peer_open(HEALTH), "HTTP/1.1 429");
}

static void the_longest_idle_makes_room_but_a_reader_does_not(void **state) {
    (void)state;
    struct peer *reader = peer_open(EVENTS);
    peer_expect(reader, "event: state");
    struct peer *slowest = peer_open("GET /hea");
    peers_open(MAX_CONNECTIONS - 2, "", NULL);
    pass_time(CLIENT_GRACE);
    peer_send(slowest, "l");

    peer_expect(peer_open(HEALTH), "200 OK");
    TURN_UNTIL(peer_is_closed(slowest));
    assert_false(peer_is_closed(reader));
    assert_int_equal(clients_count(), MAX_CONNECTIONS);
}

static void readers_leave_room_for_requests(void **state) {
    (void)state;
    peers_open(MAX_STREAMS, EVENTS, "event: state");
    peer_expect(peer_open(EVENTS), "all 480 event streams are in use");
    peer_expect(peer_open(HEALTH), "200 OK");

    peer_close(&peers[0]);
    TURN_UNTIL(streams_count() < MAX_STREAMS);
    peer_expect(peer_open(EVENTS), "event: state");
}

static void a_trickle_of_bytes_buys_no_time(void **state) {
    (void)state;
    struct peer *silent = peer_open(""), *heading = peer_open("GET /"), *body = peer_open(UPLOAD);
    struct peer *active = peer_open(HEALTH);
    pass_time(CLIENT_TIMEOUT - SECOND);
    peer_send(heading, "h");
    peer_send(body, "x");
    peer_send(active, HEALTH);
    assert_false(peer_is_closed(silent) || peer_is_closed(heading) || peer_is_closed(body));

    pass_time(SECOND);
    TURN_UNTIL(peer_is_closed(silent) && peer_is_closed(heading) && peer_is_closed(body));
    assert_false(peer_is_closed(active));
    assert_int_equal(clients_count(), 1);
}

static void a_quiet_stream_stays_open_on_heartbeats(void **state) {
    (void)state;
    struct peer *reader = peer_open(EVENTS);
    peer_expect(reader, "event: state");
    for (size_t beats = 1; beats <= 3; beats++) {
        pass_time(HEARTBEAT_INTERVAL);
        TURN_UNTIL(peer_count_of(reader, "\n:\n\n") == beats);
    }
    assert_false(peer_is_closed(reader));
}

static void a_slow_reader_gets_fewer_frames_and_every_key(void **state) {
    (void)state;
    enum { ROUNDS = 100, FRAMES_EACH = 20 };
    struct peer *slow = peer_open(FRAMES), *plain = peer_open(EVENTS);
    peer_expect(slow, "event: frame");
    for (unsigned round = 0; round < ROUNDS; round++) {
        emit(EVENT_FRAME, FRAMES_EACH);
        emit(EVENT_KEY, 1);
    }
    TURN_UNTIL(peer_count_of(slow, "event: key") == ROUNDS);
    TURN_UNTIL(peer_count_of(plain, "event: key") == ROUNDS);
    assert_in_range(peer_count_of(slow, "event: frame"), 2, ROUNDS * FRAMES_EACH / 2);
    assert_int_equal(peer_count_of(plain, "event: frame"), 0);
}

static void a_reader_that_falls_far_behind_is_dropped_alone(void **state) {
    (void)state;
    struct peer *stalled = peer_open(EVENTS), *keen = peer_open(EVENTS);
    peer_expect(keen, "event: state");
    size_t keys = 0;
    for (; streams_count() == 2; keys += 10) {
        assert_true(keys < 8000);
        emit(EVENT_KEY, 10);
        peer_read(keen);
    }
    assert_true(keys > 4096);
    TURN_UNTIL(peer_count_of(keen, "event: key") == keys);
    TURN_UNTIL(peer_is_closed(stalled));
}

static void a_reader_that_stops_reading_times_out(void **state) {
    (void)state;
    peer_expect(peer_open(EVENTS), "event: state");
    emit(EVENT_KEY, 3000);
    assert_int_equal(streams_count(), 1);
    for (unsigned round = 0; round < 3 && streams_count() > 0; round++)
        pass_time(CLIENT_TIMEOUT); /* the kernel may still find room for a last block */
    TURN_UNTIL(streams_count() == 0 && clients_count() == 0);
}

static void a_long_answer_may_take_as_long_as_its_reader_goes_on(void **state) {
    (void)state;
    AUTO_BUFFER text = {0};
    struct problem problem;
    for (unsigned i = 0; i < 100; i++)
        buffer_printf(&text, "[display d%u]\nprotocol = bifc\nport = emulator\n", i);
    struct config *many = config_parse(text.data, text.length, "test.conf", false, &problem);
    fleet_configure(many);
    config_free(many);

    struct peer *reader = peer_open("GET /api/v1/displays HTTP/1.0\r\n\r\n");
    for (size_t seen = 20; seen <= 60; seen += 20) {
        TURN_UNTIL(peer_count_of(reader, "\"capabilities\"") >= seen);
        pass_time(CLIENT_TIMEOUT / 2);
    }
    TURN_UNTIL(peer_is_closed(reader));
    assert_int_equal(peer_count_of(reader, "\"capabilities\""), 100);
}

static void a_command_outlives_its_client_and_its_server(void **state) {
    (void)state;
    peer_close(peer_open(UPLOAD "abandoned"));
    pass_time(SECOND);
    TURN_UNTIL(clients_count() == 0);
    assert_int_equal(display_statistics(fleet_at(0))->commands[STATUS_DONE], 1);

    struct peer *waiting = peer_open(UPLOAD "unwatched");
    http_stop();
    TURN_UNTIL(peer_is_closed(waiting));
    pass_time(SECOND);
    assert_int_equal(display_statistics(fleet_at(0))->commands[STATUS_DONE], 2);
}

static void the_last_answers_are_sent_at_the_stop(void **state) {
    (void)state;
    struct peer *waiting = peer_open(UPLOAD "last word"), *reader = peer_open(FRAMES);
    assert_int_equal(peer_count_of(waiting, "HTTP"), 0);
    fleet_free();
    http_stop();
    peer_expect(waiting, "\"status\"");
    TURN_UNTIL(peer_is_closed(waiting) && peer_is_closed(reader));
}

static void accepting_goes_on_after_descriptors_ran_out(void **state) {
    (void)state;
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    int next = dup(STDERR_FILENO);
    close(next);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){next + 1, limit.rlim_max});
    struct peer *peer = peer_open(HEALTH);
    setrlimit(RLIMIT_NOFILE, &limit);
    turn(10);
    assert_int_equal(clients_count(), 0);
    pass_time(SECOND);
    peer_expect(peer, "200 OK");
}

#define SERVER_TEST(name) cmocka_unit_test_setup_teardown(name, start, stop)

int main(void) {
    const struct CMUnitTest tests[] = {
        SERVER_TEST(the_connection_past_the_limit_is_told_so),
        SERVER_TEST(silent_newcomers_do_not_pile_up),
        SERVER_TEST(the_longest_idle_makes_room_but_a_reader_does_not),
        SERVER_TEST(readers_leave_room_for_requests),
        SERVER_TEST(a_trickle_of_bytes_buys_no_time),
        SERVER_TEST(a_quiet_stream_stays_open_on_heartbeats),
        SERVER_TEST(a_slow_reader_gets_fewer_frames_and_every_key),
        SERVER_TEST(a_reader_that_falls_far_behind_is_dropped_alone),
        SERVER_TEST(a_reader_that_stops_reading_times_out),
        SERVER_TEST(a_long_answer_may_take_as_long_as_its_reader_goes_on),
        SERVER_TEST(a_command_outlives_its_client_and_its_server),
        SERVER_TEST(the_last_answers_are_sent_at_the_stop),
        SERVER_TEST(accepting_goes_on_after_descriptors_ran_out),
    };
    struct rlimit limit; /* both ends of every connection are in this process */
    getrlimit(RLIMIT_NOFILE, &limit);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max});
    signal(SIGPIPE, SIG_IGN);
    log_set_level(LOG_ERR);
    loop_init();
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    loop_free();
    return failures;
}
