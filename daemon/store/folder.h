/* The folder that a daemon stores in, locked against other daemons. Everything here blocks. */
#pragma once

#include <sys/types.h>

#include "protocols/core/problem.h"

/* Tells a folder from another that has taken its path. */
struct folder_id {
    dev_t device;
    ino_t inode;
};

/* All zero while none is held. */
struct folder {
    char *path;
    struct folder_id id;
    int fd;
};

enum claim {
    CLAIM_FAILED,
    CLAIM_HELD,
    CLAIM_BRANCHED, /* a subfolder has just been made */
};

/*
 * Makes and locks `state_dir`. If a daemon with another config file has it, takes a subfolder, and
 * keeps to that in later runs, so that the order in which the two start does not matter.
 */
enum claim folder_claim(struct folder *folder, const char *state_dir, const char *config_path,
                        struct problem *problem);
void folder_release(struct folder *folder);

/* False once it has been deleted or moved, or a disk has been mounted over it. */
bool folder_is_at(const char *path, struct folder_id id);
