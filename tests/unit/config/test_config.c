#include <glob.h>
#include <stdlib.h>

#include "daemon/base/buffer.h"
#include "daemon/config/config.h"
#include "daemon/feed/feeds.h"
#include "tests/support/check.h"

#define LCD "[display a]\nprotocol = superlcd\nport = /dev/ttyUSB0\n"
#define SLAVE(name) "[display " name "]\nprotocol = mca2x16\nport = /dev/ttyUSB1\n"
#define FEED "[mqtt]\n" LCD "[screen s]\ndisplay = a\n"
#define AUTO_CONFIG CLEANUP(free_pointed_config) struct config

static void free_pointed_config(struct config **config) {
    config_free(*config);
}

static struct config *parse(const char *text) {
    struct problem problem;
    struct config *config = config_parse(text, strlen(text), "x.conf", false, &problem);
    if (!config) {
        print_error("%s\n", problem.message);
        abort();
    }
    return config;
}

static void an_empty_config_has_the_defaults(void **state) {
    (void)state;
    unsetenv("STATE_DIRECTORY");
    AUTO_CONFIG *config = parse("");
    assert_string_equal(config->http.host, "127.0.0.1");
    assert_int_equal(config->http.port, 8470);
    assert_false(config->mqtt.enabled);
    assert_null(config->state_dir);

    setenv("STATE_DIRECTORY", "/var/lib/displayd:/other", true);
    AUTO_CONFIG *service = parse("[daemon]\nnode = hall\n[mqtt]\ntls = yes\n[http]\nlisten = OFF");
    assert_string_equal(service->state_dir, "/var/lib/displayd");
    assert_string_equal(service->mqtt.client_id, "displayd-hall");
    assert_int_equal(service->mqtt.port, 8883);
    assert_false(service->http.enabled);
}

static void comments_quotes_case_and_indents_are_understood(void **state) {
    (void)state;
    AUTO_CONFIG *config =
        parse("\xEF\xBB\xBF; hello\r\n[MQTT] # why\r\n  Host = \"broker\" ; here\r\n"
              "\tusername = a#b;c\r\n password = p ; #q \r\n"
              "[ Display  Hall ]\nPROTOCOL\xC2\xA0= SuperLCD\nport = \"/dev/a ;b\"\n"
              "[screen s]\ndisplay = Hall\ntopic = a/#\ntext = \" {a.b:.1} ; x\\ny\"");
    assert_string_equal(config->mqtt.host, "broker");
    assert_string_equal(config->mqtt.username, "a#b;c");
    assert_string_equal(config->mqtt.password, "p ; #q");
    assert_string_equal(config->displays[0]->name, "Hall");
    assert_string_equal(config->displays[0]->port, "/dev/a ;b");
    assert_string_equal(config->feeds[0].templates[FEED_TEXT].text, " {a.b:.1} ; x\ny");
}

static void a_token_takes_the_rest_of_its_line_however_long(void **state) {
    (void)state;
    AUTO_FREE char *text = must_format("[http]\nlisten = [::]:80\ntoken = %05000d ;x\n", 1);
    AUTO_CONFIG *config = parse(text);
    assert_int_equal(strlen(config->http.token), 5003);
    assert_string_equal(config->http.host, "::");
}

static void a_display_has_its_wire_sensors_and_night(void **state) {
    (void)state;
    AUTO_CONFIG *config =
        parse("[display a]\nprotocol = superlcd\nport = tcp://pi.local:2000\nbaud = 57600\n"
              "sensors = temperature:10, analog0:0.5\nnight = 22:30-6:05 5%\nbrightness = 40%");
    const struct display_config *display = config->displays[0];
    usec_t sum = 0;
    for (size_t i = 0; i < MAX_SENSORS; i++)
        sum += display->sensor_intervals[i];
    assert_int_equal(sum, 10500 * MSEC);
    assert_string_equal(display->tcp_host, "pi.local");
    assert_int_equal(display->tcp_port, 2000);
    assert_int_equal(display->setup.baud, 57600);
    assert_int_equal(display->night.start, 22 * 60 + 30);
    assert_int_equal(display->night.end, 6 * 60 + 5);
    assert_int_equal(display->night.brightness, 5);
    assert_int_equal(display->brightness, 40);
}

static const char *const refusals[][2] = {
    {"port = 1", ":1: port stands before any heading"},
    {"[htpp]", ":1: unknown section \"htpp\"; did you mean \"http\"?"},
    {"[http", ":1: a heading must end with ]"},
    {"[http]\n[http]", ":2: [http] already began on line 1"},
    {"[mqtt]\nhots = a", ":2: unknown key \"hots\"; did you mean \"host\"?"},
    {"[mqtt]\nport = 1\n\nPORT = 2", ":4: PORT is already set on line 2"},
    {"[mqtt]\nport = 65536", ":2: port: must be a whole number from 1 to 65535"},
    {"[mqtt]\nhost = mqtt://a:1883", ":2: host: must be a bare name"},
    {"[mqtt]\nprefix = a/#", ":2: prefix: must be a topic without"},
    {"[mqtt]\npassword = SECRET", ":2: password: needs a username"},
    {"[mqtt]\npassword SECRET", ":2: expected key = value"},
    {"[mqtt]\npassword: SECRET==", ":2: expected key = value"},
    {"[mqtt]\nca_file = nowhere.pem", ":2: ca_file: cannot read nowhere.pem"},
    {"[http]\ntoken_file = /", ":2: token_file: / is not a regular file"},
    {"[http]\ntoken =", ":2: token: is empty"},
    {"[http]\nlisten = 0.0.0.0:8470", ":2: listen: on 0.0.0.0 anyone"},
    {"[http]\nlisten = 8470", ":2: listen: \"8470\" is not an IP address"},
    {"[daemon]\nnode = a/b", ":2: node: must be 1 to 64 letters"},
    {"[display]", ":1: the name in [display NAME]: must be"},
    {"[display daemon]", "is reserved"},
    {"[display a]\nport = /dev/x", ":1: the key protocol is missing"},
    {"[display a]\nprotocol = super_lcd",
     ":2: protocol: unknown protocol \"super_lcd\"; did you mean \"superlcd\"?"},
    {"[display a]\nprotocol = bifc", ":1: port: missing"},
    {"[display a]\nprotocol = bifc\nport = COM3", ":3: port: bifc cannot be on \"COM3\""},
    {"[display a]\nprotocol = bifc\nport = /dev/i2c-1", "give a serial port"},
    {"[display a]\nprotocol = bifc\nport = tcp://host", ":3: port: write tcp://HOST:PORT"},
    {LCD "colums = 20", ":4: unknown key \"colums\"; did you mean \"columns\"?"},
    {LCD "baud = 19200", ":4: baud: superlcd does not run at 19200; choose from 9600, 57600"},
    {LCD "address = 3", ":4: address: superlcd has none"},
    {LCD "sensors = temprature", ":4: sensors: unknown sensor \"temprature\"; did you mean"},
    {LCD "sensors = analog0:0", ":4: sensors: analog0: must be a number from"},
    {LCD "brightness = 101", ":4: brightness: must be from 0 to 100, or auto"},
    {LCD "brightness = auto", ":4: brightness: auto needs a light sensor"},
    {LCD "light_source = a", ":4: light_source: [display a] polls no light sensor"},
    {"[daemon]\nlocale = xx_XX", ":2: locale: xx_XX.UTF-8 is not installed; add it with sudo "},
    {"[daemon]\nlocale = de-DE", ":2: locale: must be a name such as de_DE.UTF-8"},
    {LCD "line_break =", ":4: line_break: "},
    {LCD "night = 22:60-06:00 5", ":4: night: write two times"},
    {LCD "contrast = 5", ":4: contrast: this display has no such setting"},
    {LCD LCD, ":4: there is already a [display a]"},
    {SLAVE("a") SLAVE("b"), ":6: port: [display a] is on it too"},
    {SLAVE("a") "address = 1\n" SLAVE("b") "address = 1", ":8: address: [display a] has the same"},
    {SLAVE("a") "address = 1\n" SLAVE("b") "address = 2\nlatency = 0", ":9: latency: must be"},
    {"[display a]\nprotocol = hd44780\nport = /dev/i2c-1\nlatency = 1", ":4: latency: only a"},
    {"[display a]\nprotocol = bifc\nport = emulator\nemulator = delay=x", ":4: emulator: delay"},
    {SLAVE("a") "address = 1\n" SLAVE("b") "address = 2\nbaud = 19200", ":9: baud: must be"},
    {SLAVE("a") "line1 = 8seg 4", ":4: line1: kind: must be one of 7seg"},
    {LCD "[screen s]\ndisplay = a\ntopic = t", ":4: a [screen] follows an MQTT topic"},
    {FEED "topic = a/#/b", ":7: topic: + must be a whole level"},
    {FEED "topic = t\ntext = {a", ":8: text: the { at position 1 has no partner"},
    {FEED "topic = t\nalign = middle", ":8: align: must be one of left, center, right"},
};

static void a_mistake_is_named_with_its_file_and_line(void **state) {
    (void)state;
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        struct problem problem = {0};
        AUTO_CONFIG *config =
            config_parse(refusals[i][0], strlen(refusals[i][0]), "x.conf", false, &problem);
        assert_false(config && feeds_check(config, &problem));
        assert_contains(problem.message, refusals[i][1]);
        assert_memory_equal(problem.message, "x.conf:", 7);
        assert_null(strstr(problem.message, "SECRET"));
    }
}

static void a_fingerprint_follows_the_values_and_not_the_layout(void **state) {
    (void)state;
    AUTO_CONFIG *first = parse(LCD "columns = 16");
    AUTO_CONFIG *same =
        parse("[display a]\n COLUMNS=16 ; x\nport = /dev/ttyUSB0\nprotocol = superlcd");
    AUTO_CONFIG *other = parse(LCD "columns = 24");
    assert_int_equal(first->displays[0]->fingerprint, same->displays[0]->fingerprint);
    assert_int_not_equal(first->displays[0]->fingerprint, other->displays[0]->fingerprint);
}

static void every_example_is_valid(void **state) {
    glob_t found;
    (void)state;
    assert_int_equal(glob("config/examples/*.conf", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct problem problem;
        AUTO_CONFIG *config = config_load(found.gl_pathv[i], false, &problem);
        /* A maker's tables are for the user to obtain. */
        if (!config && !strstr(problem.message, "_table: cannot read"))
            fail_msg("%s", problem.message);
    }
    globfree(&found);
}

static void levels_that_a_display_cannot_dim_to_are_warned_of(void **state) {
    (void)state;
    AUTO_CONFIG *config = parse(LCD "brightness = 40\nnight = 22:30-06:30 5");
    assert_int_equal(config->warnings.count, 2);
    assert_contains(config->warnings.messages[0], "x.conf:4: brightness: this display cannot dim");
    assert_contains(config->warnings.messages[1], "x.conf:5: night: this display cannot dim");
    AUTO_CONFIG *following = parse(LCD "light_source = b\n" SLAVE("b"));
    assert_int_equal(following->warnings.count, 1);
    assert_contains(following->warnings.messages[0], "x.conf:1: brightness_min: ");
    AUTO_CONFIG *sound = parse(LCD "night = 22:30-06:30 0\n" SLAVE("b") "night = 22:30-06:30 5");
    assert_int_equal(sound->warnings.count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_empty_config_has_the_defaults),
        cmocka_unit_test(comments_quotes_case_and_indents_are_understood),
        cmocka_unit_test(a_token_takes_the_rest_of_its_line_however_long),
        cmocka_unit_test(a_display_has_its_wire_sensors_and_night),
        cmocka_unit_test(a_mistake_is_named_with_its_file_and_line),
        cmocka_unit_test(a_fingerprint_follows_the_values_and_not_the_layout),
        cmocka_unit_test(every_example_is_valid),
        cmocka_unit_test(levels_that_a_display_cannot_dim_to_are_warned_of),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
