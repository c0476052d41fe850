#include "daemon/http/routes/listing.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"
#include "daemon/display/fleet.h"

enum {
    WHOLE_SIZE = 16 * 1024, /* an answer that is shorter goes out in one piece, with its length */
    MAX_UNFINISHED = 160,   /* longer ones, each of which holds a connection's buffer */
    BLOCK_SIZE = 4096,
    KERNEL_BACKLOG = 4 * 1024, /* left alone, it would take megabytes that nobody reads */
};

/* The displays' names when an answer began, each with its NUL: a reload may move or free them. */
struct roster {
    struct buffer names;
    size_t users;
};

struct cursor {
    const struct listing *listing;
    struct roster *roster;
    size_t round, name; /* `name` is an offset in the roster */
    bool in_round, follows, ended;
    struct buffer text;
    size_t sent; /* of `text` */

    struct client *client; /* while it is among the unfinished */
    usec_t taken_at;
    struct list_node node;
};

static struct list unfinished; /* cursors, in the order of `taken_at` */
static struct roster *latest_roster;

static struct roster *roster_hold(void) {
    AUTO_BUFFER names = {0};
    for (size_t i = 0; i < fleet_count(); i++)
        buffer_add(&names, display_name(fleet_at(i)), strlen(display_name(fleet_at(i))) + 1);
    if (!latest_roster || latest_roster->names.length != names.length ||
        memcmp(buffer_text(&latest_roster->names), buffer_text(&names), names.length) != 0) {
        latest_roster = must_allocate(sizeof *latest_roster);
        buffer_add(&latest_roster->names, names.data, names.length);
    }
    latest_roster->users++;
    return latest_roster;
}

static void roster_release(struct roster *roster) {
    if (--roster->users > 0)
        return;
    if (roster == latest_roster)
        latest_roster = NULL;
    buffer_free(&roster->names);
    free(roster);
}

static void unfinished_join(struct cursor *cursor, struct client *client) {
    cursor->client = client;
    cursor->taken_at = clock_now();
    list_append(&unfinished, &cursor->node, cursor);
}

/* Returns its client, or NULL if it had left already. */
static struct client *unfinished_leave(struct cursor *cursor) {
    struct client *client = cursor->client;
    if (client)
        list_remove(&unfinished, &cursor->node);
    cursor->client = NULL;
    return client;
}

static bool unfinished_make_room(struct problem *problem) {
    if (unfinished.count < MAX_UNFINISHED)
        return true;
    struct cursor *slowest = list_item(unfinished.first);
    if (clock_now() - slowest->taken_at < CLIENT_GRACE)
        return problem_set(problem, PROBLEM_QUEUE_FULL,
                           "%d long answers are being sent already; try again shortly",
                           MAX_UNFINISHED);
    client_drop(unfinished_leave(slowest));
    return true;
}

static void cursor_free(void *context) {
    struct cursor *cursor = context;
    unfinished_leave(cursor);
    roster_release(cursor->roster);
    buffer_free(&cursor->text);
    free(cursor);
}

static void cursor_write_display(struct cursor *cursor) {
    const char *name = cursor->roster->names.data + cursor->name;
    const struct display *display = fleet_find(name);
    cursor->name += strlen(name) + 1;
    if (!display)
        return;
    if (cursor->follows)
        buffer_add_text(&cursor->text, cursor->listing->separator);
    cursor->follows = true;
    /* Apart, since the JSON writer puts commas by what stands before. */
    AUTO_BUFFER piece = {0};
    cursor->listing->write(&piece, cursor->round, display);
    buffer_add(&cursor->text, piece.data, piece.length);
}

static void cursor_step(struct cursor *cursor) {
    const struct listing *listing = cursor->listing;
    if (cursor->round == listing->rounds) {
        buffer_add_text(&cursor->text, listing->ending);
        cursor->ended = true;
    } else if (!cursor->in_round) {
        listing->begin_round(&cursor->text, cursor->round);
        cursor->in_round = true;
    } else if (cursor->name < cursor->roster->names.length) {
        cursor_write_display(cursor);
    } else {
        cursor->round++;
        cursor->name = 0;
        cursor->in_round = cursor->follows = false;
    }
}

/* Replaces the text with the next `wanted` bytes or somewhat more. Returns its length. */
static size_t cursor_advance(struct cursor *cursor, size_t wanted) {
    buffer_free(&cursor->text);
    cursor->sent = 0;
    while (!cursor->ended && cursor->text.length < wanted)
        cursor_step(cursor);
    return cursor->text.length;
}

static ssize_t cursor_read(void *context, uint64_t position, char *bytes, size_t room) {
    (void)position;
    struct cursor *cursor = context;
    if (cursor->client) {
        client_renew(cursor->client);
        unfinished_join(cursor, unfinished_leave(cursor));
    }
    if (cursor->sent == cursor->text.length && cursor_advance(cursor, BLOCK_SIZE) == 0)
        return MHD_CONTENT_READER_END_OF_STREAM;
    size_t length = MIN(room, cursor->text.length - cursor->sent);
    memcpy(bytes, cursor->text.data + cursor->sent, length);
    cursor->sent += length;
    return (ssize_t)length;
}

/* Uses the cursor up. */
static uint64_t cursor_measure(struct cursor *cursor) {
    uint64_t length = cursor->text.length;
    while (!cursor->ended)
        length += cursor_advance(cursor, WHOLE_SIZE);
    buffer_free(&cursor->text);
    return length;
}

static struct answer answer_in_pieces(const struct call *call, struct cursor *cursor) {
    unfinished_join(cursor, client_of(call->connection));
    setsockopt(client_socket(cursor->client), IPPROTO_TCP, TCP_NOTSENT_LOWAT,
               &(int){KERNEL_BACKLOG}, sizeof(int));
    /* Without a length, libmicrohttpd would send a last chunk even for HEAD. */
    uint64_t length = call->head ? cursor_measure(cursor) : MHD_SIZE_UNKNOWN;
    return answer_from_response(
        MHD_create_response_from_callback(length, BLOCK_SIZE, cursor_read, cursor, cursor_free),
        cursor->listing->type, "no-store");
}

void call_answer_listing(struct call *call, const struct listing *listing) {
    struct cursor *cursor = must_allocate(sizeof *cursor);
    *cursor = (struct cursor){.listing = listing, .roster = roster_hold()};
    cursor_advance(cursor, WHOLE_SIZE);
    if (cursor->ended) {
        call->answer = answer_from_buffer(&cursor->text, listing->type);
        cursor_free(cursor);
        return;
    }
    struct problem problem;
    if (unfinished_make_room(&problem)) {
        call->answer = answer_in_pieces(call, cursor);
    } else {
        cursor_free(cursor);
        call_refuse(call, &problem);
    }
    call_close_if_crowded(call);
}
