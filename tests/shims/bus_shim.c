/*
 * Fakes /dev/i2c-N, /dev/spidevB.C and /dev/gpiochipN, as bus_shim.h describes. No real node of
 * these kinds can be opened by its name, and none of their ioctls reaches the kernel.
 */
#include "tests/shims/bus_shim.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#define REAL(function)                                                                             \
    ({                                                                                             \
        static void *real;                                                                         \
        (__typeof__(&(function)))(real ? real : (real = dlsym(RTLD_NEXT, #function)));             \
    })

enum { I2C_IOCTLS = 0x07, GPIO_IOCTLS = 0xB4, HUNG_POLL_USEC = 5000, ANSWER_LIMIT_SEC = 20 };

enum { MAX_DESCRIPTORS = 1024 };

/* What the kernel keeps for each open node. */
static struct {
    int fd;
    uint16_t address;
} slave = {.fd = -1}; /* only programs that drive one device use it */
static struct spi_settings {
    bool has_mode;
    uint8_t mode;
    uint32_t clock;
} spi_settings[MAX_DESCRIPTORS];

struct path {
    char text[PATH_MAX];
};

static int fail(int error) {
    errno = error;
    return -1;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *folder(void) {
    const char *name = getenv(FAKE_NODES);
    return name ? name : "/nonexistent";
}

static struct path beside(const struct path *node, const char *suffix) {
    struct path path;
    snprintf(path.text, sizeof path.text, "%s%s", node->text, suffix);
    return path;
}

static bool exists_beside(const struct path *node, const char *suffix) {
    struct path path = beside(node, suffix);
    return access(path.text, F_OK) == 0;
}

static int open_diverted(const char *name, int flags, mode_t mode) {
    static const char sysfs[] = "/sys/bus/i2c/devices/";
    struct path path;
    if (starts_with(name, "/dev/i2c") || starts_with(name, "/dev/spidev") ||
        starts_with(name, "/dev/gpiochip")) {
        snprintf(path.text, sizeof path.text, "%s/%s", folder(), name + strlen("/dev/"));
    } else if (starts_with(name, sysfs) && strstr(name, "/of_node/clock-frequency")) {
        name += strlen(sysfs);
        snprintf(path.text, sizeof path.text, "%s/%.*s.clock", folder(), (int)strcspn(name, "/"),
                 name);
    } else {
        return REAL(open64)(name, flags, mode);
    }
    return REAL(open64)(path.text, flags & ~O_CREAT);
}

int open64(const char *name, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & (O_CREAT | O_TMPFILE) ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    return open_diverted(name, flags, mode);
}

int open(const char *name, int flags, ...) __attribute__((alias("open64")));

/* 0, or why the descriptor is not that of a node. */
static int find_node(int fd, struct path *node) {
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    ssize_t length = readlink(link, node->text, sizeof node->text - 1);
    node->text[length < 0 ? 0 : length] = '\0';
    if (!starts_with(node->text, folder()))
        return ENOTTY;
    return access(node->text, F_OK) == 0 ? 0 : ENODEV;
}

static int time_out(void) {
    sleep(1);
    return fail(ETIMEDOUT);
}

static int play_faults(const struct path *node) {
    struct path waiting = beside(node, ".waiting");
    while (exists_beside(node, ".hung")) {
        close(open(waiting.text, O_WRONLY | O_CREAT, S_IRUSR | S_IWUSR));
        usleep(HUNG_POLL_USEC);
    }
    return exists_beside(node, ".stuck") ? time_out() : 0;
}

static pid_t socket_owner;

/* A child does not share its parent's, or they would take each other's answers. */
static int own_socket(void) {
    static int fd;
    if (socket_owner == getpid())
        return fd;
    socket_owner = getpid();
    fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    setsockopt(fd, SOL_SOCKET, SO_PASSCRED, &(int){1}, sizeof(int)); /* which gives it a name */
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = ANSWER_LIMIT_SEC},
               sizeof(struct timeval));
    return fd;
}

/* Only the time limit tells of an emulator that was killed. A late answer must find no socket. */
static bool take_answer(int fd, struct bus_call *call) {
    ssize_t length = TEMP_FAILURE_RETRY(recv(fd, call, sizeof *call, 0));
    if (length < 0) {
        close(fd);
        socket_owner = 0;
    }
    return length > 0;
}

static uint64_t monotonic_usec(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * UINT64_C(1000000) + now.tv_nsec / 1000;
}

static int call_emulator(const struct path *node, struct bus_call *call) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s.socket", node->text);
    int fd = own_socket();
    call->made_at = monotonic_usec();
    bool done =
        sendto(fd, call, bus_call_size(call), 0, (struct sockaddr *)&address, sizeof address) > 0 &&
        (!bus_call_is_answered(call) || take_answer(fd, call));
    return done ? 0 : fail(ENODEV);
}

static int number_beside(const struct path *node, const char *suffix, int otherwise) {
    struct path path = beside(node, suffix);
    char text[16] = {0};
    int fd = open(path.text, O_RDONLY);
    if (fd < 0)
        return otherwise;
    ssize_t length = read(fd, text, sizeof text - 1);
    close(fd);
    return length > 0 ? (int)strtol(text, NULL, 10) : otherwise;
}

/* Adds a byte to that file, if a test has made it. */
static void count_beside(const struct path *node, const char *suffix) {
    struct path path = beside(node, suffix);
    int fd = open(path.text, O_WRONLY | O_APPEND);
    if (fd < 0)
        return;
    REAL(write)(fd, "!", 1);
    close(fd);
}

static int refuse_length(const struct path *node) {
    count_beside(node, ".refused");
    return fail(EINVAL);
}

static int i2c_transfer(const struct path *node, const struct i2c_msg *message) {
    struct bus_call call = {
        .address = message->addr, .reading = message->flags & I2C_M_RD, .length = message->len};
    char slow[16];
    snprintf(slow, sizeof slow, ".slow.%02X", call.address);
    if (message->len > (call.reading ? MAX_BUS_CALL : number_beside(node, ".limit", MAX_BUS_CALL)))
        return refuse_length(node);
    if (exists_beside(node, slow))
        return time_out();
    if (!call.reading)
        memcpy(call.bytes, message->buf, call.length);
    if (play_faults(node) < 0 || call_emulator(node, &call) < 0)
        return -1;
    if (!call.acknowledged)
        return fail(number_beside(node, ".nack", ENXIO));
    if (call.reading)
        memcpy(message->buf, call.bytes, call.length);
    return 1;
}

/* Only the block write, which is a plain write of the command and the block. */
static int smbus_transfer(const struct path *node, const struct i2c_smbus_ioctl_data *call) {
    uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = {call->command};
    if (call->read_write != I2C_SMBUS_WRITE || call->size != I2C_SMBUS_I2C_BLOCK_DATA ||
        call->data->block[0] > I2C_SMBUS_BLOCK_MAX)
        return fail(EOPNOTSUPP);
    memcpy(bytes + 1, call->data->block + 1, call->data->block[0]);
    struct i2c_msg message = {.addr = slave.address, .len = 1 + call->data->block[0], .buf = bytes};
    return i2c_transfer(node, &message) < 0 ? -1 : 0;
}

static int i2c_ioctl(int fd, const struct path *node, unsigned long request, void *argument) {
    const struct i2c_rdwr_ioctl_data *data = argument;
    switch (request) {
    case I2C_FUNCS:
        *(unsigned long *)argument = I2C_FUNC_I2C;
        return 0;
    case I2C_SLAVE:
        slave.fd = fd;
        slave.address = (uintptr_t)argument;
        return exists_beside(node, ".claimed") ? fail(EBUSY) : 0;
    case I2C_SMBUS:
        return smbus_transfer(node, argument);
    case I2C_RDWR: /* no emulated device takes a repeated start */
        return data->nmsgs == 1 ? i2c_transfer(node, data->msgs) : fail(EOPNOTSUPP);
    default:
        return fail(ENOTTY);
    }
}

static void *buffer_at(uint64_t address) {
    return (void *)(uintptr_t)address; /* NOLINT(performance-no-int-to-ptr): spidev's interface */
}

static bool spi_add(struct bus_call *call, const struct spi_settings *settings,
                    const struct spi_ioc_transfer *transfer, bool last) {
    if (call->transfer_count == MAX_SPI_TRANSFERS || transfer->len > MAX_BUS_CALL - call->length)
        return false;
    call->transfers[call->transfer_count++] = (struct spi_transfer){
        .length = transfer->len,
        .clock = transfer->speed_hz ? transfer->speed_hz : settings->clock,
        .delay = transfer->delay_usecs,
        .keep_selected = last == (transfer->cs_change != 0),
    };
    if (transfer->tx_buf)
        memcpy(call->bytes + call->length, buffer_at(transfer->tx_buf), transfer->len);
    call->length += transfer->len;
    return true;
}

static int spi_run(const struct path *node, const struct spi_settings *settings,
                   const struct spi_ioc_transfer *transfers, size_t count) {
    struct bus_call call = {.mode = settings->has_mode ? settings->mode : SPI_MODE_3};
    for (size_t i = 0; i < count; i++)
        if (!spi_add(&call, settings, &transfers[i], i + 1 == count))
            return fail(EMSGSIZE);
    if (play_faults(node) < 0 || call_emulator(node, &call) < 0)
        return -1;
    for (size_t i = 0, done = 0; i < count; done += transfers[i++].len)
        if (transfers[i].rx_buf)
            memcpy(buffer_at(transfers[i].rx_buf), call.bytes + done, transfers[i].len);
    return (int)call.length;
}

static int spi_message(const struct path *node, const struct spi_settings *settings,
                       const struct spi_ioc_transfer *transfers, size_t count) {
    count_beside(node, ".calls");
    return spi_run(node, settings, transfers, count);
}

static int spi_ioctl(int fd, const struct path *node, unsigned long request, void *argument) {
    struct spi_settings *settings = &spi_settings[fd % MAX_DESCRIPTORS];
    switch (request) {
    case SPI_IOC_WR_MODE: /* setting a device up lets go of its chip select */
        settings->has_mode = true;
        settings->mode = *(uint8_t *)argument;
        return spi_run(node, settings, &(struct spi_ioc_transfer){0}, 1);
    case SPI_IOC_RD_MODE: /* a program that asks finds mode 0, and need not set it */
        settings->has_mode = true;
        *(uint8_t *)argument = settings->mode;
        return 0;
    case SPI_IOC_RD_BITS_PER_WORD:
        *(uint8_t *)argument = 8;
        return 0;
    case SPI_IOC_RD_MAX_SPEED_HZ:
        *(uint32_t *)argument = settings->clock;
        return 0;
    case SPI_IOC_WR_BITS_PER_WORD:
        return *(uint8_t *)argument == 8 ? 0 : fail(EINVAL);
    case SPI_IOC_WR_MAX_SPEED_HZ:
        settings->clock = *(uint32_t *)argument;
        return 0;
    default:
        if (_IOC_NR(request) != _IOC_NR(SPI_IOC_MESSAGE(1)))
            return fail(ENOTTY);
        return spi_message(node, settings, argument,
                           _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
    }
}

/* Other programs talk to a device by plain writes. On SPI they have set its clock first. */
ssize_t write(int fd, const void *bytes, size_t length) {
    const struct spi_settings *settings = &spi_settings[(unsigned)fd % MAX_DESCRIPTORS];
    struct path node;
    if ((fd != slave.fd && !settings->clock) || find_node(fd, &node) == ENOTTY)
        return REAL(write)(fd, bytes, length);
    if (strstr(node.text, "/spidev")) {
        struct spi_ioc_transfer transfer = {.tx_buf = (uintptr_t)bytes, .len = length};
        return spi_message(&node, settings, &transfer, 1);
    }
    struct i2c_msg message = {.addr = slave.address, .len = length, .buf = (uint8_t *)bytes};
    return i2c_transfer(&node, &message) < 0 ? -1 : (ssize_t)length;
}

ssize_t read(int fd, void *bytes, size_t length) {
    struct path node;
    if (fd != slave.fd || find_node(fd, &node) == ENOTTY || !strstr(node.text, "/i2c"))
        return REAL(read)(fd, bytes, length);
    struct i2c_msg message = {
        .addr = slave.address, .flags = I2C_M_RD, .len = length, .buf = bytes};
    return i2c_transfer(&node, &message) < 0 ? -1 : (ssize_t)length;
}

/* An output has the faults of its chip. */
static int gpio_call(const struct path *line, struct bus_call *call) {
    struct path chip = beside(line, "");
    char *dot = strrchr(chip.text, '.');
    *dot = '\0';
    call->gpio = true;
    call->line = strtoul(dot + 1, NULL, 10);
    return play_faults(&chip) < 0 ? -1 : call_emulator(line, call);
}

static int gpio_set(const struct path *line, bool high) {
    return gpio_call(line, &(struct bus_call){.high = high});
}

static int gpio_get(const struct path *line, struct gpio_v2_line_values *values) {
    struct bus_call call = {.reading = true, .high = exists_beside(line, ".high")};
    if (exists_beside(line, ".socket") && gpio_call(line, &call) < 0)
        return -1;
    values->bits = values->mask & (call.high && !exists_beside(line, ".low"));
    return 0;
}

static bool starts_high(const struct gpio_v2_line_config *config) {
    const struct gpio_v2_line_config_attribute *first = &config->attrs[0];
    return config->num_attrs > 0 && first->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES &&
           first->attr.values & first->mask & 1;
}

static int gpio_claim(const struct path *chip, struct gpio_v2_line_request *request) {
    char suffix[16];
    snprintf(suffix, sizeof suffix, ".%u", request->offsets[0]);
    struct path line = beside(chip, suffix);
    bool output = exists_beside(&line, ".socket");
    uint64_t needed =
        output ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING;
    needed |= exists_beside(&line, ".drain") ? GPIO_V2_LINE_FLAG_OPEN_DRAIN : 0;
    if (request->num_lines != 1 || (request->config.flags & needed) != needed)
        return fail(EINVAL);
    request->fd = open(line.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (request->fd < 0)
        return fail(EINVAL);
    bool claimed = flock(request->fd, LOCK_EX | LOCK_NB) == 0;
    if (claimed && (!output || gpio_set(&line, starts_high(&request->config)) == 0))
        return fcntl(request->fd, F_SETFL, 0);
    close(request->fd);
    return fail(claimed ? ENODEV : EBUSY);
}

static int gpio_ioctl(const struct path *node, unsigned long request, void *argument) {
    struct gpio_v2_line_values *values = argument;
    if (request == GPIO_V2_GET_LINE_IOCTL)
        return gpio_claim(node, argument);
    if (request == GPIO_V2_LINE_SET_VALUES_IOCTL)
        return values->mask == 1 ? gpio_set(node, values->bits & 1) : fail(EINVAL);
    return request == GPIO_V2_LINE_GET_VALUES_IOCTL ? gpio_get(node, values) : fail(ENOTTY);
}

int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    unsigned type = _IOC_TYPE(request);
    if (type != I2C_IOCTLS && type != SPI_IOC_MAGIC && type != GPIO_IOCTLS)
        return REAL(ioctl)(fd, request, argument);
    struct path node;
    int error = find_node(fd, &node);
    if (error)
        return fail(error);
    if (type == I2C_IOCTLS)
        return i2c_ioctl(fd, &node, request, argument);
    return type == GPIO_IOCTLS ? gpio_ioctl(&node, request, argument)
                               : spi_ioctl(fd, &node, request, argument);
}
