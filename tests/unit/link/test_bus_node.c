/* The i2c-dev calls of one exchange, against an adapter that takes only short writes. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <sys/ioctl.h>

#include "daemon/base/buffer.h"
#include "daemon/link/bus_node.h"
#include "tests/support/check.h"

static struct adapter {
    size_t limit;
    int error; /* for a longer write */
    unsigned refusals;
    struct buffer calls; /* "w61 r6 " */
    struct buffer written;
} adapter;

static struct bus_facts facts;
static struct bus_node node = {.path = "i2c-1", .transport = TRANSPORT_I2C, .facts = &facts};

int ioctl(int fd, unsigned long request, ...) {
    (void)fd;
    va_list arguments;
    va_start(arguments, request);
    const struct i2c_rdwr_ioctl_data *data = va_arg(arguments, void *);
    va_end(arguments);
    assert_int_equal(request, I2C_RDWR);
    assert_int_equal(data->nmsgs, 1);

    bool reading = data->msgs->flags & I2C_M_RD;
    if (!reading && data->msgs->len > adapter.limit) {
        adapter.refusals++;
        errno = adapter.error;
        return -1;
    }
    buffer_printf(&adapter.calls, "%c%u ", reading ? 'r' : 'w', data->msgs->len);
    if (!reading)
        buffer_add(&adapter.written, data->msgs->buf, data->msgs->len);
    return 1;
}

static int clear(void **state) {
    (void)state;
    buffer_free(&adapter.calls);
    buffer_free(&adapter.written);
    facts = (struct bus_facts){0};
    return 0;
}

static enum transfer_result transfer(struct exchange exchange) {
    enum transfer_result result;
    uint8_t answer[MAX_HEARD];
    struct problem problem;
    for (size_t i = 0; i < exchange.length; i++)
        exchange.bytes[i] = 0x40 + i;
    assert_true(bus_node_transfer(&node, &exchange, &result, answer, &problem));
    return result;
}

static void assert_pieces_have_the_header_and_all_bytes(size_t length, size_t piece) {
    size_t next = 1;
    for (size_t at = 0; at < adapter.written.length; at++)
        assert_int_equal((uint8_t)adapter.written.data[at],
                         (0x40 + (at % piece ? next++ : 0)) % 256);
    assert_int_equal(next, length);
}

static void a_long_write_goes_in_pieces_and_the_limit_is_found_once(void **state) {
    const struct exchange picture = {.length = 1025, .divisible = true, .header = 1};
    for (size_t limit = 8; limit <= 1030; limit++) {
        adapter = (struct adapter){.limit = limit, .error = limit % 2 ? EINVAL : EOPNOTSUPP};
        assert_int_equal(transfer(picture), TRANSFER_DONE);
        assert_pieces_have_the_header_and_all_bytes(1025, limit > 1024 ? 1025 : facts.write_limit);
        assert_in_range(facts.write_limit, limit > 1024 ? 0 : limit / 3, limit > 1024 ? 0 : limit);
        adapter.refusals = 0;
        assert_int_equal(transfer(picture), TRANSFER_DONE);
        assert_int_equal(adapter.refusals, 0);
        clear(state);
    }
}

static void a_cp2112_gets_all_the_61_bytes_that_it_takes(void **state) {
    (void)state;
    adapter = (struct adapter){.limit = 61, .error = EINVAL};
    transfer((struct exchange){.length = 130, .divisible = true});
    assert_string_equal(buffer_text(&adapter.calls), "w61 w61 w8 ");
}

static void a_write_that_must_stay_whole_is_tried_whole(void **state) {
    (void)state;
    adapter = (struct adapter){.limit = 100, .error = EINVAL};
    assert_int_equal(transfer((struct exchange){.length = 101}), TRANSFER_TOO_LONG);
    assert_int_equal(facts.write_limit, 61);
    assert_int_equal(transfer((struct exchange){.length = 100}), TRANSFER_DONE);
    assert_string_equal(buffer_text(&adapter.calls), "w100 ");
}

static void an_adapter_that_refuses_every_write_has_broken(void **state) {
    (void)state;
    enum transfer_result result;
    struct problem problem;
    adapter = (struct adapter){.error = EINVAL};
    assert_false(bus_node_transfer(&node, &(struct exchange){.length = 300, .divisible = true},
                                   &result, NULL, &problem));
    assert_contains(problem.message, "i2c-1: Invalid argument");
}

static void a_register_is_named_and_read_in_two_transfers(void **state) {
    (void)state;
    adapter = (struct adapter){.limit = 61};
    transfer((struct exchange){.length = 1, .expect = 6});
    assert_string_equal(buffer_text(&adapter.calls), "w1 r6 ");
}

#define TEST(name) cmocka_unit_test_teardown(name, clear)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_long_write_goes_in_pieces_and_the_limit_is_found_once),
        TEST(a_cp2112_gets_all_the_61_bytes_that_it_takes),
        TEST(a_write_that_must_stay_whole_is_tried_whole),
        TEST(an_adapter_that_refuses_every_write_has_broken),
        TEST(a_register_is_named_and_read_in_two_transfers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
