#include "daemon/store/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/buffer.h"
#include "daemon/base/log.h"

enum lock { LOCK_HELD, LOCK_FAILED, LOCK_WITH_OTHER, LOCK_WITH_TWIN };

static void make_folders(const char *folder) {
    AUTO_FREE char *path = must_format("%s/", folder);
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0750);
        *slash = '/';
    }
}

/* Subfolders are named by it, so the function must not change. */
static unsigned config_number(const char *config_path) {
    AUTO_FREE char *path = config_path ? realpath(config_path, NULL) : NULL;
    return hash_text(path ? path : config_path) & INT32_MAX;
}

/*
 * The holder also locks the byte at its config's number, by which a twin knows it. A file system
 * without locks is used without.
 */
static enum lock take_lock(int fd, unsigned number) {
    struct flock mark = {.l_type = F_RDLCK, .l_start = (off_t)number, .l_len = 1};
    fcntl(fd, F_OFD_SETLK, &mark);
    if (flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        return LOCK_HELD;
    mark.l_type = F_WRLCK;
    bool is_marked = fcntl(fd, F_OFD_GETLK, &mark) == 0 && mark.l_type != F_UNLCK;
    return is_marked ? LOCK_WITH_TWIN : LOCK_WITH_OTHER;
}

static enum lock hold(struct folder *folder, const char *path, unsigned number,
                      struct problem *problem) {
    struct stat status;
    make_folders(path);
    int fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    enum lock lock = fd < 0 || fstat(fd, &status) < 0 ? LOCK_FAILED : take_lock(fd, number);
    if (lock == LOCK_HELD) {
        *folder = (struct folder){must_copy_text(path), {status.st_dev, status.st_ino}, fd};
        return lock;
    }
    if (lock == LOCK_FAILED)
        problem_invalid(problem, "cannot make or open %s: %s", path, strerror(errno));
    else
        problem_invalid(problem, "%s is locked by another displayd%s", path,
                        lock == LOCK_WITH_TWIN ? " with the same config" : "");
    if (fd >= 0)
        close(fd);
    return lock;
}

enum claim folder_claim(struct folder *folder, const char *state_dir, const char *config_path,
                        struct problem *problem) {
    unsigned number = config_number(config_path);
    AUTO_FREE char *subfolder = must_format("%s/daemon-%08x", state_dir, number);
    bool has_branched = access(subfolder, F_OK) == 0;
    if (!has_branched) {
        enum lock lock = hold(folder, state_dir, number, problem);
        if (lock != LOCK_WITH_OTHER)
            return lock == LOCK_HELD ? CLAIM_HELD : CLAIM_FAILED;
    }
    if (hold(folder, subfolder, number, problem) != LOCK_HELD) {
        if (!has_branched)
            problem_prefix(problem, "%s is locked by another displayd, and ", state_dir);
        return CLAIM_FAILED;
    }
    log_warning(NULL,
                "%s %s locked by another displayd, so this one stores in %s; make that its "
                "state_dir to end this warning",
                state_dir, has_branched ? "was once" : "is", subfolder);
    return has_branched ? CLAIM_HELD : CLAIM_BRANCHED;
}

void folder_release(struct folder *folder) {
    if (!folder->path)
        return;
    /* Closing alone would leave the lock with a child that has only just been forked. */
    flock(folder->fd, LOCK_UN);
    close(folder->fd);
    free(folder->path);
    *folder = (struct folder){0};
}

bool folder_is_at(const char *path, struct folder_id id) {
    struct stat status;
    return stat(path, &status) == 0 && status.st_dev == id.device && status.st_ino == id.inode;
}
