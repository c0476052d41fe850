#include <unistd.h>

#include "daemon/http/server/guard.h"
#include "tests/support/check.h"

static char *hosts[] = {"Signs.example", "other.example:8443", NULL};
static const struct http_config open_server = {.hosts = hosts};
static const struct http_config guarded_server = {.hosts = hosts, .token = "s3cret token"};
static const struct http_config tls_server = {.hosts = hosts, .tls_cert = "PEM"};

static void check_site(const struct http_config *config, const char *host, const char *origin,
                       bool expected) {
    struct problem problem = {0};
    if (guard_check_site(config, host, origin, &problem) != expected)
        fail_msg("Host \"%s\" with Origin \"%s\" was %s", host ? host : "", origin ? origin : "",
                 expected ? "refused" : "accepted");
    assert_int_equal(problem.code, expected ? PROBLEM_NONE : PROBLEM_FORBIDDEN);
}

static void addresses_and_known_names_are_hosts(void **state) {
    (void)state;
    const char *const accepted[] = {
        "127.0.0.1",      "192.0.2.7:8470", "[::1]",           "[2001:db8::7]:8470",
        "localhost:8470", "LocalHost.",     "signs.example:1", "other.example",
    };
    for (size_t i = 0; i < COUNT_OF(accepted); i++)
        check_site(&open_server, accepted[i], NULL, true);
    check_site(&open_server, NULL, NULL, true);
}

static void names_that_only_look_alike_are_not(void **state) {
    (void)state;
    const char *const refused[] = {
        "",
        "[",
        ":8470",
        "foreign.example",
        "localhost.foreign.example",
        "127.0.0.1.foreign.example",
        "localhost:80@foreign.example",
        "[::1].foreign.example",
        "www.signs.example",
        "signs.exampl",
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        check_site(&open_server, refused[i], NULL, false);
    AUTO_FREE char *endless = must_format("localhost%2000s", "x");
    check_site(&open_server, endless, NULL, false);
}

static void the_machine_is_known_by_its_name(void **state) {
    (void)state;
    char name[256] = "";
    assert_int_equal(gethostname(name, sizeof name), 0);
    check_site(&open_server, name, NULL, true);
    name[strcspn(name, ".")] = '\0';
    AUTO_FREE char *local = must_format("%s.local:8470", name);
    AUTO_FREE char *foreign = must_format("%s.foreign.example", name);
    check_site(&open_server, local, NULL, true);
    check_site(&open_server, foreign, NULL, false);
}

static void with_a_token_any_host_will_do(void **state) {
    (void)state;
    check_site(&guarded_server, "foreign.example", NULL, true);
}

static void an_origin_must_be_the_host(void **state) {
    (void)state;
    const char *const refused[] = {
        "null",
        "",
        "localhost:8470",
        "http://localhost",
        "http://localhost:8123",
        "http://localhost:84700",
        "http://signs.example:8470",
        "ftp://localhost:8470",
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        check_site(&open_server, "localhost:8470", refused[i], false);
        check_site(&guarded_server, "localhost:8470", refused[i], false);
    }
    check_site(&open_server, "localhost:8470", "http://localhost:8470", true);
    check_site(&open_server, NULL, "http://localhost:8470", false);
}

static void only_a_plain_server_takes_both_schemes(void **state) {
    (void)state;
    check_site(&open_server, "signs.example", "https://signs.example", true);
    check_site(&tls_server, "signs.example", "https://signs.example", true);
    check_site(&tls_server, "signs.example", "http://signs.example", false);
}

static void only_the_whole_token_passes(void **state) {
    (void)state;
    struct problem problem;
    assert_true(guard_check_token(&open_server, NULL, &problem));
    assert_true(guard_check_token(&guarded_server, "Bearer s3cret token", &problem));
    assert_true(guard_check_token(&guarded_server, "bearer  s3cret token ", &problem));
    const char *const refused[] = {
        NULL,
        "Bearer",
        "Bearer ",
        "s3cret token",
        "Basic s3cret token",
        "Bearer s3cret",
        "Bearer s3cret tokeN",
        "Bearer S3cret token",
        "Bearer s3cret tokens3cret token",
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_false(guard_check_token(&guarded_server, refused[i], &problem));
        assert_int_equal(problem.code, PROBLEM_UNAUTHORIZED);
        assert_null(strstr(problem.message, "3cret"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(addresses_and_known_names_are_hosts),
        cmocka_unit_test(names_that_only_look_alike_are_not),
        cmocka_unit_test(the_machine_is_known_by_its_name),
        cmocka_unit_test(with_a_token_any_host_will_do),
        cmocka_unit_test(an_origin_must_be_the_host),
        cmocka_unit_test(only_a_plain_server_takes_both_schemes),
        cmocka_unit_test(only_the_whole_token_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
