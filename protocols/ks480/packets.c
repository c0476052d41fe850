#include "protocols/ks480/packets.h"

/* The manual does not say how long the chip can be busy. */
#define PATIENCE (250 * MSEC)
/* It asks for 10 µs after the fall of CS. Each refusal lengthens the wait. */
#define SELECT_WAIT ((usec_t)50)

enum { DAY = 24 * 60 * 60, LAST_YEAR = 99, FIRST_WEEKDAY = 6 /* 2000 began on a Saturday */ };

const char *const ks480_duties[] = {"1/4", "1/5", "1/6", "1/8", NULL};
const char *const ks480_biases[] = {"1/4", "1/5", NULL};
const char *const ks480_buzzer_pins[] = {"none", "pin18", "pin19", "both", NULL};

static uint8_t checksum(const uint8_t *bytes, size_t length) {
    uint8_t sum = 0x80;
    for (size_t i = 0; i < length; i++)
        sum += bytes[i];
    return sum;
}

static bool exchange_complete(struct exchange *exchange, size_t expect, judge_fn *judge) {
    exchange->patience = PATIENCE;
    exchange->ready_check = true;
    exchange->select_wait = SELECT_WAIT;
    return exchange_expect(exchange, expect, 0, judge);
}

bool ks480_command_send(struct exchange *exchange, enum ks480_command command,
                        const uint8_t *payload, size_t length, judge_fn *judge) {
    exchange_append(exchange, BYTES(command, command == CMD_SEGMENT_TABLE ? length / 4 : length));
    exchange_append(exchange, payload, length);
    exchange_append(exchange, BYTES(checksum(exchange->bytes, exchange->length)));
    return exchange_complete(exchange, 0, judge);
}

/* Always the longer size: a read that stops early ends in a watchdog reset. */
bool ks480_status_request(struct exchange *exchange, enum transport transport, judge_fn *judge) {
    if (transport == TRANSPORT_SPI)
        exchange_append(exchange, BYTES(CMD_STATUS));
    return exchange_complete(exchange, STATUS_READ, judge);
}

bool ks480_status_fits(const uint8_t *status, size_t size) {
    return status[size] == checksum(status, size);
}

/* Not timegm: where time_t has 32 bits, it ends before the chip's clock does. */
static unsigned days_in_month(unsigned year, unsigned month) {
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && year % 4 == 0);
}

static unsigned days_before(unsigned year, unsigned month) {
    unsigned days = year * 365 + (year + 3) / 4;
    while (--month > 0)
        days += days_in_month(year, month);
    return days;
}

int64_t ks480_time_decode(const uint8_t time[TIME_SIZE]) {
    unsigned year = time[TIME_YEAR], month = time[TIME_MONTH], day = time[TIME_DAY];
    if (year < 1 || year > LAST_YEAR || month < 1 || month > 12 || day < 1 ||
        day > days_in_month(year, month) || time[TIME_HOUR] > 23 || time[TIME_MINUTE] > 59 ||
        time[TIME_SECOND] > 59)
        return -1;
    int64_t days = days_before(year, month) + day - 1;
    return days * DAY + time[TIME_HOUR] * 3600 + time[TIME_MINUTE] * 60 + time[TIME_SECOND];
}

bool ks480_time_encode(int64_t seconds, uint8_t time[TIME_SIZE]) {
    int64_t days = seconds / DAY;
    if (days < days_before(1, 1) || days >= days_before(LAST_YEAR + 1, 1))
        return false;
    unsigned year = 1, month = 1;
    while (days >= days_before(year + 1, 1))
        year++;
    while (month < 12 && days >= days_before(year, month + 1))
        month++;
    time[TIME_YEAR] = year;
    time[TIME_MONTH] = month;
    time[TIME_DAY] = days - days_before(year, month) + 1;
    time[TIME_WEEKDAY] = (days + FIRST_WEEKDAY - 1) % 7 + 1;
    time[TIME_HOUR] = seconds % DAY / 3600;
    time[TIME_MINUTE] = seconds % 3600 / 60;
    time[TIME_SECOND] = seconds % 60;
    return true;
}
