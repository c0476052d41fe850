#include "daemon/store/ledger.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/list.h"

struct account {
    char *display;
    struct ledger_entry *entries;
    size_t count;
    struct list_node node;
};

static struct list accounts;
static callback_fn *on_change;
static void *on_change_context;

static struct account *account_find(const char *display) {
    LIST_FOR_EACH (struct account, account, &accounts) {
        if (strcmp(account->display, display) == 0)
            return account;
    }
    return NULL;
}

static void account_free(struct account *account) {
    list_remove(&accounts, &account->node);
    free(account->display);
    free(account->entries);
    free(account);
}

/* Finds or makes the account, and makes it the newest. */
static struct account *account_open(const char *display) {
    struct account *account = account_find(display);
    if (account) {
        list_remove(&accounts, &account->node);
    } else {
        account = must_allocate(sizeof *account);
        account->display = must_copy_text(display);
    }
    list_append(&accounts, &account->node, account);
    if (accounts.count > LEDGER_MAX_DISPLAYS)
        account_free(list_item(accounts.first));
    return account;
}

static void account_remove(struct account *account, uint64_t key) {
    size_t kept = 0;
    for (size_t i = 0; i < account->count; i++)
        if (account->entries[i].key != key)
            account->entries[kept++] = account->entries[i];
    account->count = kept;
}

static void account_append(struct account *account, struct ledger_entry entry) {
    if (account->count == LEDGER_MAX_ENTRIES)
        account_remove(account, account->entries[0].key);
    account->entries = must_resize(account->entries, (account->count + 1) * sizeof entry);
    account->entries[account->count++] = entry;
}

static void change_announce(void) {
    if (on_change)
        on_change(on_change_context);
}

const struct ledger_entry *ledger_entries(const char *display, size_t *count) {
    const struct account *account = account_find(display);
    *count = account ? account->count : 0;
    return account ? account->entries : NULL;
}

uint64_t ledger_get(const char *display, uint64_t key) {
    const struct account *account = account_find(display);
    for (size_t i = 0; account && i < account->count; i++)
        if (account->entries[i].key == key)
            return account->entries[i].value;
    return 0;
}

void ledger_put(const char *display, uint64_t key, uint64_t value) {
    if (ledger_get(display, key) == value)
        return;
    struct account *account = account_open(display);
    account_remove(account, key);
    if (value != 0)
        account_append(account, (struct ledger_entry){key, value});
    if (account->count == 0)
        account_free(account);
    change_announce();
}

void ledger_on_change(callback_fn *callback, void *context) {
    on_change = callback;
    on_change_context = context;
}

void ledger_free(void) {
    LIST_FOR_EACH (struct account, account, &accounts) {
        account_free(account);
    }
}
