/* A faked /dev and /sys. Its nodes are FIFOs, which tell whether they were ever opened. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/probe/ports.h"
#include "tests/support/check.h"

#define FTDI "/dev/serial/by-id/usb-FTDI_FT232R_A50285BI-if00-port0"
#define SOCKET_1 "/dev/serial/by-path/platform-usb-0:1:1.0-port0"
#define SOCKET_2 "/dev/serial/by-path/platform-usb-0:2:1.0-port0"

static char root[] = "/tmp/displayd-ports-XXXXXX";
static int watcher;

/* The path under the root, whose folders now exist. */
static char *place(const char *path) {
    char *full_path = must_format("%s%s", root, path);
    for (char *slash = full_path + strlen(root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(full_path, S_IRWXU);
        *slash = '/';
    }
    return full_path;
}

static void add_file(const char *path, const char *text) {
    AUTO_FREE char *full_path = place(path);
    FILE *file = fopen(full_path, "we");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void add_link(const char *path, const char *target) {
    AUTO_FREE char *full_path = place(path), *full_target = place(target);
    assert_int_equal(symlink(full_target, full_path), 0);
}

static void add_node(const char *path) {
    AUTO_FREE char *full_path = place(path);
    assert_int_equal(mkfifo(full_path, S_IRUSR | S_IWUSR), 0);
    assert_true(inotify_add_watch(watcher, full_path, IN_OPEN) >= 0);
}

static void add_usb_ports(void) {
    add_file("/sys/devices/1-1/idVendor", "0403\n");
    add_file("/sys/devices/1-1/manufacturer", "FTDI\n");
    add_file("/sys/devices/1-1/product", "FT232R USB UART\n");
    add_link("/sys/class/tty/ttyUSB2/device", "/sys/devices/1-1/1-1:1.0/ttyUSB2/");
    add_node("/dev/ttyUSB2");
    add_link(FTDI, "/dev/ttyUSB2");
    add_link(SOCKET_1, "/dev/ttyUSB2");

    add_file("/sys/devices/1-2/idVendor", "1a86\n");
    add_file("/sys/devices/1-2/product", "USB\033[2J Serial\n");
    add_link("/sys/class/tty/ttyUSB10/device", "/sys/devices/1-2/1-2:1.0/ttyUSB10/");
    add_node("/dev/ttyUSB10");
    add_link(SOCKET_2, "/dev/ttyUSB10");
    add_link("/dev/serial/by-id/usb-unplugged", "/dev/ttyUSB7");
}

static void add_board_ports(void) {
    add_link("/sys/class/tty/ttyS0/device", "/sys/devices/serial8250/");
    add_file("/sys/class/tty/ttyS0/type", "4\n");
    add_node("/dev/ttyS0");
    add_file("/sys/class/tty/console/active", "tty1 ttyS0\n");
    add_file("/sys/class/i2c-dev/i2c-1/name", "bcm2835 (i2c@7e804000)\n");
    add_node("/dev/i2c-1");
    add_file("/sys/class/spidev/spidev0.0/dev", "153:0\n");
    add_node("/dev/spidev0.0");
    add_file("/sys/bus/gpio/devices/gpiochip0/dev", "254:0\n");
    add_node("/dev/gpiochip0");
}

/* No UART, a virtual terminal, and a port that has no node here. */
static void add_decoys(void) {
    add_link("/sys/class/tty/ttyS1/device", "/sys/devices/serial8250/");
    add_file("/sys/class/tty/ttyS1/type", "0\n");
    add_node("/dev/ttyS1");
    add_file("/sys/class/tty/tty1/dev", "4:1\n");
    add_node("/dev/tty1");
    add_link("/sys/class/tty/ttyAMA0/device", "/sys/devices/uart/");
}

static int tree_build(void **state) {
    (void)state;
    assert_non_null(mkdtemp(root));
    watcher = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    add_usb_ports();
    add_board_ports();
    add_decoys();
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *where) {
    (void)status, (void)kind, (void)where;
    return remove(path);
}

static int tree_remove(void **state) {
    (void)state;
    close(watcher);
    return nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void test_ports_are_listed_without_being_opened(void **state) {
    (void)state;
    AUTO_BUFFER list = {0};
    struct inotify_event event;
    ports_list(root, &list);
    assert_string_equal(buffer_text(&list), "/dev/ttyS0\tserial port, the system's console\n" FTDI
                                            "\tFTDI FT232R USB UART, now /dev/ttyUSB2\n" SOCKET_2
                                            "\tUSB?[2J Serial, now /dev/ttyUSB10\n"
                                            "/dev/i2c-1\tI2C bus: bcm2835 (i2c@7e804000)\n"
                                            "/dev/spidev0.0\tSPI bus\n"
                                            "/dev/gpiochip0\tGPIO lines\n");
    assert_int_equal(read(watcher, &event, sizeof event), -1);
}

static void test_a_machine_may_have_no_ports(void **state) {
    (void)state;
    AUTO_BUFFER list = {0};
    AUTO_FREE char *empty = place("/empty/");
    ports_list(empty, &list);
    assert_int_equal(list.length, 0);
}

static void test_a_port_gets_its_most_stable_name(void **state) {
    (void)state;
    static const char *const names[][2] = {
        {"/dev/ttyUSB2", FTDI},       {"/dev/ttyUSB10", SOCKET_2},      {SOCKET_1, SOCKET_1},
        {"/dev/ttyS0", "/dev/ttyS0"}, {"/dev/ttyUSB7", "/dev/ttyUSB7"}, {"tcp://a:1", "tcp://a:1"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        AUTO_FREE char *name = ports_stable_name(root, names[i][0]);
        assert_string_equal(name, names[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_ports_are_listed_without_being_opened),
        cmocka_unit_test(test_a_machine_may_have_no_ports),
        cmocka_unit_test(test_a_port_gets_its_most_stable_name),
    };
    return cmocka_run_group_tests(tests, tree_build, tree_remove);
}
