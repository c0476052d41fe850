/* Only configs are read here: nothing listens. */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>

#include "daemon/mqtt/home_assistant/page_link.h"
#include "tests/support/check.h"

static char *link_for(const char *listen) {
    struct problem problem;
    AUTO_FREE char *text = must_format("[http]\ntoken = secret\nlisten = %s\n", listen);
    struct config *config = config_parse(text, strlen(text), "test.conf", false, &problem);
    assert_non_null(config);
    char *link = page_link(&config->http);
    config_free(config);
    return link;
}

static void expect_link(const char *listen, const char *expected) {
    AUTO_FREE char *link = link_for(listen);
    assert_string_equal(link ? link : "none", expected ? expected : "none");
}

static void a_page_that_others_cannot_reach_has_no_link(void **state) {
    (void)state;
    expect_link("off", NULL);
    expect_link("localhost:8470", NULL);
    expect_link("127.0.0.2:8470", NULL);
    expect_link("[::1]:8470", NULL);
}

static void one_address_is_the_link(void **state) {
    (void)state;
    expect_link("192.0.2.7:81", "http://192.0.2.7:81/");
    expect_link("[2001:db8::7]:8470", "http://[2001:db8::7]:8470/");
    AUTO_FREE char *secure = page_link(
        &(struct http_config){.enabled = true, .host = "192.0.2.7", .port = 443, .tls_cert = ""});
    assert_string_equal(secure, "https://192.0.2.7:443/");
}

static void every_address_links_to_that_of_the_first_connected_interface(void **state) {
    struct ifaddrs *interfaces;
    AUTO_FREE char *expected = NULL;
    (void)state;
    assert_int_equal(getifaddrs(&interfaces), 0);
    for (const struct ifaddrs *each = interfaces; each && !expected; each = each->ifa_next)
        if (each->ifa_addr && each->ifa_addr->sa_family == AF_INET &&
            (each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) == IFF_RUNNING)
            expected = must_format("http://%s:81/",
                                   inet_ntoa(((struct sockaddr_in *)each->ifa_addr)->sin_addr));
    freeifaddrs(interfaces);
    expect_link("0.0.0.0:81", expected);
    expect_link("[::]:81", expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_page_that_others_cannot_reach_has_no_link),
        cmocka_unit_test(one_address_is_the_link),
        cmocka_unit_test(every_address_links_to_that_of_the_first_connected_interface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
