#include "daemon/base/child.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/base/list.h"

#define FIRST_REAP_DELAY (5 * MSEC)
#define LONGEST_REAP_DELAY (10 * SECOND)

/* A terminal and systemd signal all our processes; when a child stops is the daemon's decision. */
static void child_set_signals(void) {
    static const int ignored[] = {SIGHUP, SIGINT, SIGTERM, SIGPIPE};
    for (size_t i = 0; i < COUNT_OF(ignored); i++)
        signal(ignored[i], SIG_IGN);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

static void child_close_from(int first) {
#ifdef SYS_close_range
    if (syscall(SYS_close_range, first, ~0U, 0) == 0)
        return;
#endif
    for (long fd = sysconf(_SC_OPEN_MAX) - 1; fd >= first; fd--)
        close(fd);
}

/* Leaves by _exit: the daemon's buffered output and exit handlers are not the child's to run. */
static _Noreturn void child_run(callback_fn *run, void *context, int socket, pid_t daemon) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != daemon || dup2(socket, CHILD_SOCKET) < 0)
        _exit(EXIT_FAILURE);
    prctl(PR_SET_NAME, "displayd-worker");
    child_set_signals();
    child_close_from(CHILD_SOCKET + 1);
    run(context);
    _exit(EXIT_SUCCESS);
}

/* A killed child. It lives on for as long as a stuck bus or disk holds it in the kernel. */
struct corpse {
    struct list_node node;
    pid_t pid;
    struct timer timer;
    usec_t delay;
};

static struct list corpses;

static void corpse_reap(void *context) {
    struct corpse *corpse = context;
    if (waitpid(corpse->pid, NULL, WNOHANG) == 0) {
        corpse->delay = MIN(2 * corpse->delay, LONGEST_REAP_DELAY);
        timer_after(&corpse->timer, corpse->delay);
        return;
    }
    list_remove(&corpses, &corpse->node);
    free(corpse);
}

static void child_kill(pid_t pid) {
    kill(pid, SIGKILL);
    struct corpse *corpse = must_allocate(sizeof(*corpse));
    corpse->pid = pid;
    corpse->delay = FIRST_REAP_DELAY;
    list_append(&corpses, &corpse->node, corpse);
    timer_init(&corpse->timer, corpse_reap, corpse);
    timer_after(&corpse->timer, corpse->delay);
}

bool child_start(struct child *child, int socket_type, callback_fn *run, void *context) {
    int sockets[2];
    if (socketpair(AF_UNIX, socket_type | SOCK_CLOEXEC, 0, sockets) < 0)
        return false;
    pid_t daemon = getpid();
    pid_t pid = fork();
    if (pid == 0)
        child_run(run, context, sockets[1], daemon);
    close(sockets[1]);
    if (pid < 0) {
        close(sockets[0]);
        return false;
    }
    *child = (struct child){pid, sockets[0]};
    return fcntl(child->socket, F_SETFL, O_NONBLOCK) == 0;
}

void child_stop(struct child *child) {
    if (!child->pid)
        return;
    child_kill(child->pid);
    close(child->socket);
    *child = (struct child){0};
}
