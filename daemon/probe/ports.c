#include "daemon/probe/ports.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ALIASES "/dev/serial/"

enum { MAX_ATTRIBUTE = 4096, USB_DEPTH = 3 /* from a tty's device up to its USB device */ };

/* The entries of a folder, with ttyUSB2 before ttyUSB10. A missing folder has none. */
struct folder {
    struct dirent **entries;
    int count;
};

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static struct folder folder_read(const char *root, const char *path) {
    AUTO_FREE char *full_path = must_format("%s%s", root, path);
    struct folder folder = {0};
    folder.count = scandir(full_path, &folder.entries, is_visible, versionsort);
    return folder;
}

static void folder_free(struct folder *folder) {
    for (int i = 0; i < folder->count; i++)
        free(folder->entries[i]);
    free(folder->entries);
}

#define AUTO_FOLDER CLEANUP(folder_free) struct folder

static char *resolve(const char *root, const char *path) {
    AUTO_FREE char *full_path = must_format("%s%s", root, path);
    return realpath(full_path, NULL);
}

/* Its first line, or "". A USB device chooses its own strings, so they are made printable. */
static char *attribute_read(const char *folder, const char *name) {
    AUTO_FREE char *path = must_format("%s/%s", folder, name);
    struct buffer bytes = {0};
    buffer_read_file(&bytes, path, MAX_ATTRIBUTE);
    char *text = buffer_take(&bytes);
    text[strcspn(text, "\n")] = '\0';
    for (char *at = text; *at; at++)
        if (*at < ' ' || *at > '~')
            *at = '?';
    return text;
}

static char *alias_find(const char *root, const char *folder, const char *port) {
    AUTO_FREE char *node = resolve(root, port);
    AUTO_FOLDER aliases = folder_read(root, folder);
    for (int i = 0; node && i < aliases.count; i++) {
        AUTO_FREE char *alias = must_format("%s/%s", folder, aliases.entries[i]->d_name);
        AUTO_FREE char *target = resolve(root, alias);
        if (target && strcmp(target, node) == 0)
            return must_copy_text(alias);
    }
    return NULL;
}

/* Of several adapters without a serial number only one has the by-id name, but each a by-path. */
char *ports_stable_name(const char *root, const char *port) {
    if (port[0] != '/' || strncmp(port, ALIASES, strlen(ALIASES)) == 0)
        return must_copy_text(port);
    char *alias = alias_find(root, ALIASES "by-id", port);
    alias = alias ? alias : alias_find(root, ALIASES "by-path", port);
    return alias ? alias : must_copy_text(port);
}

static bool describe_usb_device(const char *entry, struct buffer *out) {
    AUTO_BUFFER device = {0};
    buffer_printf(&device, "%s/device", entry);
    for (int depth = 0; depth < USB_DEPTH; depth++, buffer_add_text(&device, "/..")) {
        AUTO_FREE char *vendor = attribute_read(device.data, "idVendor");
        if (!*vendor)
            continue;
        AUTO_FREE char *maker = attribute_read(device.data, "manufacturer");
        AUTO_FREE char *product = attribute_read(device.data, "product");
        buffer_printf(out, "%s%s%s", maker, *maker ? " " : "", *product ? product : "USB device");
        return true;
    }
    return false;
}

static bool is_console(const char *root, const char *name) {
    AUTO_FREE char *console = must_format("%s/sys/class/tty/console", root);
    AUTO_FREE char *active = attribute_read(console, "active");
    for (char *rest = active, *word; (word = strtok_r(rest, " ", &rest));)
        if (strcmp(word, name) == 0)
            return true;
    return false;
}

/* Each describes the entry of its class, or returns false if it is no port. */
typedef bool describe_fn(const char *entry, struct buffer *out);

/* A virtual terminal has no device, and a ttyS of type 0 no UART. */
static bool describe_tty(const char *entry, struct buffer *out) {
    AUTO_FREE char *device = resolve(entry, "/device");
    AUTO_FREE char *type = attribute_read(entry, "type");
    if (!device || strcmp(type, "0") == 0)
        return false;
    if (!describe_usb_device(entry, out))
        buffer_add_text(out, "serial port");
    return true;
}

static bool describe_i2c(const char *entry, struct buffer *out) {
    AUTO_FREE char *name = attribute_read(entry, "name");
    buffer_printf(out, "I2C bus%s%s", *name ? ": " : "", name);
    return true;
}

static bool describe_spi(const char *entry, struct buffer *out) {
    (void)entry;
    buffer_add_text(out, "SPI bus");
    return true;
}

static bool describe_gpio(const char *entry, struct buffer *out) {
    (void)entry;
    buffer_add_text(out, "GPIO lines");
    return true;
}

static void list_port(const char *root, const char *name, const char *description,
                      struct buffer *out) {
    AUTO_FREE char *port = must_format("/dev/%s", name);
    AUTO_FREE char *node = resolve(root, port);
    if (!node)
        return; /* as in a container, which sees all of /sys */
    AUTO_FREE char *stable = ports_stable_name(root, port);
    buffer_printf(out, "%s\t%s", stable, description);
    if (strcmp(stable, port) != 0)
        buffer_printf(out, ", now %s", port);
    if (is_console(root, name))
        buffer_add_text(out, ", the system's console");
    if (access(node, R_OK | W_OK) != 0)
        buffer_add_text(out, ", not permitted to this user");
    buffer_add_text(out, "\n");
}

static void list_class(const char *root, const char *class, describe_fn *describe,
                       struct buffer *out) {
    AUTO_FOLDER folder = folder_read(root, class);
    for (int i = 0; i < folder.count; i++) {
        const char *name = folder.entries[i]->d_name;
        AUTO_FREE char *entry = must_format("%s%s/%s", root, class, name);
        AUTO_BUFFER description = {0};
        if (describe(entry, &description))
            list_port(root, name, description.data, out);
    }
}

void ports_list(const char *root, struct buffer *out) {
    list_class(root, "/sys/class/tty", describe_tty, out);
    list_class(root, "/sys/class/i2c-dev", describe_i2c, out);
    list_class(root, "/sys/class/spidev", describe_spi, out);
    list_class(root, "/sys/bus/gpio/devices", describe_gpio, out);
}
