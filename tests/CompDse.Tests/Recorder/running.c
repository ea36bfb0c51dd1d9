/* Programs that go on until they are ended, for the recorder to attach to. Each makes the file 'ready' once it is under way. */
#include "programs.h"
#include <stdint.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/stat.h>

static void ready(void) { need(!close(creat("ready", 0600))); }

static int bound(int type, struct sockaddr_in *at) {
    int fd = socket(AF_INET, type, 0);
    socklen_t size = sizeof *at;
    *at = address("127.0.0.1", 0);
    need(!bind(fd, (void *)at, size) && !getsockname(fd, (void *)at, &size));
    return fd;
}

/* Gives a reading end and a writing end. */
static void join(const char *over, int ends[2]) {
    struct sockaddr_in first, second;
    if (!strcmp(over, "pipe")) {
        need(!pipe(ends));
    } else if (!strcmp(over, "fifo")) {
        need(!mkfifo("named", 0600));
        ends[0] = open("named", O_RDONLY | O_NONBLOCK);
        ends[1] = open("named", O_WRONLY);
        need(!fcntl(ends[0], F_SETFL, 0));
    } else if (!strcmp(over, "unix")) {
        need(!socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
    } else if (!strcmp(over, "udp")) {
        ends[0] = bound(SOCK_DGRAM, &first);
        ends[1] = bound(SOCK_DGRAM, &second);
        need(!connect(ends[1], (void *)&first, sizeof first));
    } else if (!strcmp(over, "tcp")) {
        int listener = bound(SOCK_STREAM, &first);
        ends[1] = socket(AF_INET, SOCK_STREAM, 0);
        need(!listen(listener, 1) && !connect(ends[1], (void *)&first, sizeof first));
        ends[0] = accept(listener, 0, 0);
    } else {
        ends[0] = ends[1] = eventfd(0, 0);
    }
}

/* The reader takes 8 bytes for each 8 that the writer adds, and a pipe keeps them in step. So some items stay in the buffer for good. */
static void pass(const char *over, int standing) {
    int ends[2], there[2], back[2];
    uint64_t item = 1;
    join(over, ends);
    need(!pipe(there) && !pipe(back));
    for (int count = 0; count < standing; count++)
        need(write(ends[1], &item, sizeof item) == sizeof item);

    if (!fork()) {
        name("reader");
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        for (;;)
            need(read(there[0], buffer, 1) == 1 && read(ends[0], &item, sizeof item) == sizeof item && write(back[1], buffer, 1) == 1);
    }

    name("writer");
    ready();
    for (;; usleep(2000))
        need(write(ends[1], &item, sizeof item) == sizeof item && write(there[1], buffer, 1) == 1 && read(back[0], buffer, 1) == 1);
}

/* One write never returns, as its reader takes minutes. */
static void flood(void) {
    int ends[2];
    need(!pipe(ends));
    if (!fork()) {
        name("reader");
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        for (;; usleep(2000))
            need(read(ends[0], buffer, 1024) > 0);
    }

    name("writer");
    ready();
    need(write(ends[1], calloc(1 << 28, 1), 1 << 28) > 0);
}

static void *brief(void *unused) {
    name("brief");
    return unused;
}

static void *start_threads(void *unused) {
    name("starter");
    need(!setpriority(PRIO_PROCESS, gettid(), 5));
    ready();
    for (pthread_t thread;; usleep(20000))
        need(!pthread_create(&thread, 0, brief, 0) && !pthread_join(thread, 0));
    return unused;
}

int main(int count, char **words) {
    if (!strcmp(words[1], "pass"))
        pass(words[2], atoi(words[3]));
    if (!strcmp(words[1], "flood"))
        flood();

    pthread_t thread;
    need(!pthread_create(&thread, 0, start_threads, 0));
    pause();
}
