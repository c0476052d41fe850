/* Stays connected: looks the broker up, tries each address and version, and backs off. */
#pragma once

#include "daemon/mqtt/broker/session.h"

#define ACL_TROUBLE "its ACL forbids this daemon's topics"

struct connection_handlers {
    void (*up)(void);
    void (*down)(void); /* only after `up`; also from within `connection_stop` */
    void (*received)(const struct message *message);
    void (*subscribed)(int packet_id, bool granted);
    void (*drained)(void);
};

/* `config` stays valid until the next call. While started, it must be equal to the last. */
void connection_configure(const struct mqtt_config *config);

/* Takes `tls`, which may be NULL. */
void connection_start(struct tls *tls, const char *will_topic,
                      const struct connection_handlers *handlers);

/* The last connection says goodbye in the background, and the next waits for that. */
void connection_stop(void);
bool connection_is_leaving(void);

/* Says goodbye and connects again, from the loop. */
void connection_renew(void);

/* The broker drops our traffic. True if a spare client id may be why: the connection is renewed. */
bool connection_give_up_spare_id(void);
/* The user has been told of a daemon with our node, which explains a spare client id. */
void connection_excuse_spare_id(void);

/* Why the broker keeps closing the connection, for the status line; NULL if it does not. */
const char *connection_trouble(void);

/* NULL unless the broker has accepted us. */
struct session *connection_session(void);
