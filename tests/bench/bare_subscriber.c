/*
 * bare-subscriber PORT COUNT: a program that does nothing with its commands. It takes each from
 * the broker on loopback, and publishes a result. After each COUNT of them it prints the time.
 */
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define RESULT "{\"status\":\"superseded\"}"

enum { KEEP_ALIVE = 60 };

static unsigned long burst, taken;

static void on_message(struct mosquitto *client, void *context,
                       const struct mosquitto_message *message) {
    (void)context, (void)message;
    if (++taken % burst == 0) {
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        printf("%lld.%09ld\n", (long long)now.tv_sec, now.tv_nsec);
    }
    mosquitto_publish(client, NULL, "displayd/d0/result", strlen(RESULT), RESULT, 0, false);
}

static void on_subscribe(struct mosquitto *client, void *context, int id, int count,
                         const int *granted) {
    (void)client, (void)context, (void)id, (void)count, (void)granted;
    puts("subscribed");
}

int main(int argc, char **argv) {
    if (argc != 3 || !(burst = strtoul(argv[2], NULL, 10))) {
        fputs("usage: bare-subscriber PORT COUNT\n", stderr);
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    mosquitto_lib_init();
    struct mosquitto *client = mosquitto_new(NULL, true, NULL);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_message_callback_set(client, on_message);
    mosquitto_subscribe_callback_set(client, on_subscribe);
    return mosquitto_connect(client, "127.0.0.1", (int)strtol(argv[1], NULL, 10), KEEP_ALIVE) ||
           mosquitto_subscribe(client, NULL, "displayd/d0/set/+", 0) ||
           mosquitto_loop_forever(client, -1, 1);
}
