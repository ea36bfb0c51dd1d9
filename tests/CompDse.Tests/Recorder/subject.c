/* Small programs to record, chosen by the first argument. */
#include "programs.h"
#include <semaphore.h>

static sem_t jobs, never;

static int bound(int type, struct sockaddr_in *at) {
    int fd = socket(AF_INET, type, 0);
    socklen_t size = sizeof *at;
    need(!bind(fd, (void *)at, size) && !getsockname(fd, (void *)at, &size) && (type == SOCK_DGRAM || !listen(fd, 1)));
    return fd;
}

static int connected(int type, struct sockaddr_in to) {
    int fd = socket(AF_INET, type, 0);
    need(!connect(fd, (void *)&to, sizeof to));
    return fd;
}

/* Ten requests of 33 bytes and replies of 77, with 5 ms of work on each side in turn. */
static void ask(int in, int out) {
    name("client");
    for (int round = 0; round < 10; round++) {
        need(write(out, "a secret payload of 33 characters", 33) == 33 && read(in, buffer, 99) == 77);
        spin(5);
    }
}

static void answer(int in, int out, int is_udp) {
    name("server");
    for (int round = 0; round < 10; round++) {
        struct sockaddr_in from;
        socklen_t size = sizeof from;
        need((is_udp ? recvfrom(in, buffer, 99, 0, (void *)&from, &size) : read(in, buffer, 99)) == 33);
        spin(5);
        need((is_udp ? sendto(out, buffer, 77, 0, (void *)&from, size) : write(out, buffer, 77)) == 77);
    }
}

static void serve(int type, int fd) {
    fd = type == SOCK_STREAM ? accept(fd, 0, 0) : fd;
    answer(fd, fd, type == SOCK_DGRAM);
}

static void talk(const char *over) {
    int type = !strcmp(over, "udp") || !strcmp(over, "unix-datagram") ? SOCK_DGRAM : SOCK_STREAM, there[2], back[2];
    if (!strcmp(over, "pipe")) {
        need(!pipe(there) && !pipe2(back, O_CLOEXEC));
        fork() ? ask(back[0], there[1]) : answer(there[0], back[1], 0);
    } else if (!strncmp(over, "unix", 4)) {
        need(!socketpair(AF_UNIX, type, 0, there));
        fork() ? ask(there[0], there[0]) : answer(there[1], there[1], 0);
    } else {
        struct sockaddr_in at = address("127.0.0.1", 0);
        int fd = bound(type, &at);
        fork() ? (fd = connected(type, at), ask(fd, fd)) : serve(type, fd);
    }
    wait(0);
}

/* The producer gets to its 100 ms of work only when the consumer has done most of its own. */
static void fill(void) {
    int ends[2];
    need(!pipe(ends));
    if (fork()) {
        name("producer");
        need(write(ends[1], buffer, sizeof buffer) == sizeof buffer);
        spin(100);
        wait(0);
        return;
    }
    name("consumer");
    for (int left = sizeof buffer; left > 0; spin(100.0 / 256))
        left -= read(ends[0], buffer, 4096);
}

static void *work(void *unused) {
    name("worker");
    sem_wait(&jobs);
    spin(50);
    return unused;
}

static void *idle(void *unused) {
    name("idler");
    for (struct timespec until;; sem_timedwait(&never, &until)) {
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + 20000000) / 1000000000;
        until.tv_nsec = (until.tv_nsec + 20000000) % 1000000000;
    }
    return unused;
}

static void hand_over(void) {
    pthread_t worker, idler;
    name("boss");
    pthread_create(&worker, 0, work, 0);
    pthread_create(&idler, 0, idle, 0);
    spin(100);
    sem_post(&jobs);
    pthread_join(worker, 0);
}

static void poll_child(void) {
    if (!fork()) spin(100), exit(0);
    while (!waitpid(-1, 0, WNOHANG)) usleep(5000);
    usleep(10000);
}

int main(int count, char **words) {
    int type = count > 2 && !strcmp(words[2], "udp") ? SOCK_DGRAM : SOCK_STREAM;
    struct sockaddr_in at = address(count > 3 ? words[3] : "0", 4000);
    sem_init(&jobs, 0, 0);
    sem_init(&never, 0, 0);
    if (!strcmp(words[1], "talk")) talk(words[2]);
    if (!strcmp(words[1], "fill")) fill();
    if (!strcmp(words[1], "threads")) hand_over();
    if (!strcmp(words[1], "sleep")) usleep(40000), poll(0, 0, 60);
    if (!strcmp(words[1], "poll")) poll_child();
    if (!strcmp(words[1], "name")) name(words[2]);
    if (!strcmp(words[1], "serve")) {
        int fd = bound(type, &at);
        close(creat("listening", 0600));
        serve(type, fd);
    }
    if (!strcmp(words[1], "ask")) {
        int fd = connected(type, at);
        ask(fd, fd);
    }
    return 0;
}
