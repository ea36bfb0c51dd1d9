/* Programs whose recording depends on what the kernel did, and not only on the calls that they made. The first argument chooses one. */
#include "programs.h"
#include <netinet/udp.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <sys/eventfd.h>
#include <sys/msg.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/timerfd.h>
#include <sys/un.h>

enum { MULTIPATH_TCP = 262 };

static char **words;
static int listener, ends_in_data[2];

static int is(int word, const char *text) { return words[word] && !strcmp(words[word], text); }

/* True in a new child of this name. */
static int in_child(const char *text) {
    if (fork()) return 0;
    name(text);
    return 1;
}

static void in_thread(void *(*body)(void *)) {
    pthread_t thread;
    need(!pthread_create(&thread, 0, body, 0));
}

static int bound(int type, int protocol, struct sockaddr_in *at) {
    int fd = socket(AF_INET, type, protocol);
    socklen_t size = sizeof *at;
    *at = address("127.0.0.1", 0);
    need(!bind(fd, (void *)at, size) && !getsockname(fd, (void *)at, &size) && (type == SOCK_DGRAM || !listen(fd, 1)));
    return fd;
}

/* Gives a reading end and a writing end. */
static void connect_ends(const char *over, int ends[2]) {
    if (!strcmp(over, "pipe")) {
        need(!pipe(ends));
    } else if (strstr(over, "tcp")) {
        struct sockaddr_in at;
        int protocol = !strcmp(over, "mptcp") ? MULTIPATH_TCP : 0, fd = bound(SOCK_STREAM, protocol, &at);
        ends[1] = socket(AF_INET, SOCK_STREAM, protocol);
        need(!connect(ends[1], (void *)&at, sizeof at));
        ends[0] = accept(fd, 0, 0);
    } else {
        int type = !strcmp(over, "datagram") ? SOCK_DGRAM : !strcmp(over, "seqpacket") ? SOCK_SEQPACKET : SOCK_STREAM;
        need(!socketpair(AF_UNIX, type, 0, ends));
    }
}

/* TRANSPORT BYTES BLOCKS READER_MS WRITER_MS [SEND_BUFFER]: the reader works after each block, and the writer after the last. */
static void stream(void) {
    int ends[2], bytes = atoi(words[3]), blocks = atoi(words[4]), send_buffer = words[7] ? atoi(words[7]) : 0;
    connect_ends(words[2], ends);
    if (send_buffer) need(!setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &send_buffer, sizeof send_buffer));
    if (in_child("writer")) {
        close(ends[0]);
        for (int block = 0; block < blocks; block++) need(write(ends[1], buffer, bytes) == bytes);
        spin(atof(words[6]));
        exit(0);
    }
    close(ends[1]);
    for (int block = 0; block < blocks; block++) {
        for (int left = bytes; left > 0;) left -= read(ends[0], buffer, left);
        spin(atof(words[5]));
    }
    wait(0);
}

/* Twenty blocks of 1,000 bytes, all written before the first is read, so that no wake-up gives the pipe away. */
static void write_then_read(int ends[2]) {
    if (in_child("writer")) {
        for (int block = 0; block < 20; block++) need(write(ends[1], buffer, 1000) == 1000);
        exit(0);
    }
    wait(0);
    for (int block = 0; block < 20; block++) need(read(ends[0], buffer, 1000) == 1000);
}

static void *accept_forever(void *unused) { return accept(listener, 0, 0), unused; }

static void *open_forever(void *unused) { return open("named", O_RDONLY), unused; }

/* Sends a descriptor to this process itself, and gives the copy. */
static int passed(int fd) {
    int ends[2];
    char control[CMSG_SPACE(sizeof fd)];
    struct iovec byte = {buffer, 1};
    struct msghdr message = {.msg_iov = &byte, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
    *CMSG_FIRSTHDR(&message) = (struct cmsghdr){CMSG_LEN(sizeof fd), SOL_SOCKET, SCM_RIGHTS};
    memcpy(CMSG_DATA(CMSG_FIRSTHDR(&message)), &fd, sizeof fd);
    need(!socketpair(AF_UNIX, SOCK_STREAM, 0, ends) && sendmsg(ends[0], &message, 0) == 1 && recvmsg(ends[1], &message, 0) == 1);
    memcpy(&fd, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof fd);
    return fd;
}

/* accept|open|message stack|data: what takes the lowest descriptor unseen before a pipe is made, and where the pipe's array lies. */
static void held(void) {
    int ends_on_stack[2], *ends = is(3, "stack") ? ends_on_stack : ends_in_data;
    struct sockaddr_in at;
    listener = bound(SOCK_STREAM, 0, &at);
    mkfifo("named", 0600);
    if (is(2, "message")) passed(listener);
    else in_thread(is(2, "accept") ? accept_forever : open_forever);
    usleep(100000);
    need(!pipe(ends));
    write_then_read(ends);
}

static void passed_pipe(void) {
    int ends[2];
    need(!pipe(ends));
    ends[0] = passed(ends[0]);
    write_then_read(ends);
}

/* TRANSPORT BYTES: the writer works for 50 ms, writes, and ends. The reader works for 50 ms once it has found the end. */
static void end(void) {
    int ends[2], bytes = atoi(words[3]);
    connect_ends(words[2], ends);
    if (in_child("writer")) {
        close(ends[0]);
        spin(50);
        need(!bytes || write(ends[1], buffer, bytes) == bytes);
        exit(0);
    }
    close(ends[1]);
    while (read(ends[0], buffer, 4096) > 0) {}
    spin(50);
    wait(0);
}

static void *shut_after_work(void *unused) {
    name("stopper");
    spin(50);
    return shutdown(listener, SHUT_RD), unused;
}

static void shut(void) {
    struct sockaddr_in at;
    listener = bound(SOCK_DGRAM, 0, &at);
    in_thread(shut_after_work);
    need(recv(listener, buffer, 1, 0) == 0);
    spin(50);
}

static void *work(void *unused) { return name("worker"), spin(50), unused; }

/* self|all|one: pins the first thread before it makes a second, allows it every core, or pins only the second. */
static void pin(void) {
    cpu_set_t cores;
    pthread_t worker;
    pthread_attr_t attributes;
    need(!sched_getaffinity(0, sizeof cores, &cores) && !pthread_attr_init(&attributes));
    if (!is(2, "all")) {
        CPU_ZERO(&cores);
        CPU_SET(sched_getcpu(), &cores);
    }
    need(!(is(2, "one") ? pthread_attr_setaffinity_np(&attributes, sizeof cores, &cores) : pthread_setaffinity_np(pthread_self(), sizeof cores, &cores)));
    if (!is(2, "all")) need(!pthread_create(&worker, &attributes, work, 0));
    spin(50);
    if (!is(2, "all")) pthread_join(worker, 0);
}

static void *work_and_execute(void *unused) {
    spin(50);
    execl("/proc/self/exe", words[0], "work", NULL);
    return unused;
}

/* pid|any|handle|blind: the child has ended long before its parent waits, by its id, for any child, by a descriptor, or with no siginfo. */
static void wait_late(void) {
    siginfo_t info;
    pid_t child = fork();
    if (!child) name("child"), spin(10), exit(0);
    for (struct pollfd ended = {syscall(SYS_pidfd_open, child, 0), POLLIN}; !poll(&ended, 1, 0);) spin(5);
    if (is(2, "pid")) need(!waitid(P_PID, child, &info, WEXITED));
    if (is(2, "any")) need(!waitid(P_ALL, 0, &info, WEXITED));
    if (is(2, "handle")) need(!waitid(P_PIDFD, syscall(SYS_pidfd_open, child, 0), &info, WEXITED));
    if (is(2, "blind")) need(!waitid(P_ALL, 0, 0, WEXITED));
}

/* option|message|corked|flood: 9,500 bytes in segments of 1,000, set in one of two ways; in one datagram of two sends; or too many datagrams. */
static void datagrams(void) {
    struct sockaddr_in at;
    int in = bound(SOCK_DGRAM, 0, &at), segment = 1000;
    if (in_child("writer")) {
        int out = socket(AF_INET, SOCK_DGRAM, 0);
        char control[CMSG_SPACE(sizeof(uint16_t))];
        struct iovec bytes = {buffer, 9500};
        struct msghdr message = {&at, sizeof at, &bytes, 1, control, is(2, "message") ? sizeof control : 0};
        *(struct cmsghdr *)control = (struct cmsghdr){CMSG_LEN(sizeof(uint16_t)), SOL_UDP, UDP_SEGMENT};
        *(uint16_t *)CMSG_DATA((struct cmsghdr *)control) = segment;
        if (is(2, "option")) need(!setsockopt(out, SOL_UDP, UDP_SEGMENT, &segment, sizeof segment));
        if (is(2, "corked")) need(sendmsg(out, &message, MSG_MORE) == 9500);
        for (int left = is(2, "flood") ? 2000 : 1; left > 0; left--) need(sendmsg(out, &message, 0) == 9500);
        exit(0);
    }
    wait(0);
    while (recv(in, buffer, sizeof buffer, MSG_DONTWAIT) > 0) {}
}

/* The reader never sleeps: it asks until the writer has worked for 10 ms and counted. */
static void counter(void) {
    int fd = eventfd(0, EFD_NONBLOCK);
    eventfd_t count;
    if (in_child("writer")) spin(10), eventfd_write(fd, 1), exit(0);
    while (eventfd_read(fd, &count)) spin(5);
}

static void poll_then_work(void) {
    int ends[2];
    need(!pipe(ends));
    if (in_child("writer")) usleep(50000), spin(50), need(write(ends[1], buffer, 1) == 1), exit(0);
    poll(&(struct pollfd){ends[0], POLLIN}, 1, -1);
    spin(50);
    need(read(ends[0], buffer, 1) == 1);
}

/* A timer's descriptor ends a poll after 100 ms, and the next call is a write to a recorded reader. */
static void poll_timer(void) {
    int ends[2], timer = timerfd_create(CLOCK_MONOTONIC, 0);
    need(!pipe(ends));
    if (in_child("writer")) {
        timerfd_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 100000000}, 0);
        poll(&(struct pollfd){timer, POLLIN}, 1, -1);
        exit(write(ends[1], buffer, 1) != 1);
    }
    need(read(ends[0], buffer, 1) == 1);
}

/* poll|reset: a TCP peer works for 50 ms and exits without a close. The reader polls for that, or reads and finds the connection reset. */
static void hang_up(void) {
    int ends[2];
    connect_ends("tcp", ends);
    if (in_child("writer")) close(ends[0]), usleep(50000), spin(50), exit(0);
    close(ends[1]);
    if (is(2, "poll")) poll(&(struct pollfd){ends[0], POLLRDHUP}, 1, -1);
    else need(write(ends[0], buffer, 1) == 1 && read(ends[0], buffer, 1) < 0);
    spin(50);
}

/* used|unused: a client connects to a Unix socket, with or without a byte, and has ended before the server accepts. */
static void accept_late(void) {
    struct sockaddr_un at = {AF_UNIX, "socket"};
    listener = socket(AF_UNIX, SOCK_STREAM, 0);
    need(!bind(listener, (void *)&at, sizeof at) && !listen(listener, 1));
    if (in_child("writer")) {
        int fd = socket(AF_UNIX, SOCK_STREAM, 0);
        exit(connect(fd, (void *)&at, sizeof at) || (is(2, "used") && write(fd, buffer, 1) != 1));
    }
    wait(0);
    need(read(accept(listener, 0, 0), buffer, 1) == is(2, "used"));
}

/* The child appends to a file through the descriptor from which its parent reads. */
static void shared_file(void) {
    int fd = open("plain", O_RDWR | O_CREAT, 0600);
    if (in_child("writer")) exit(write(fd, buffer, 100) != 100);
    wait(0);
    need(!lseek(fd, 0, SEEK_SET) && read(fd, buffer, 60) == 60);
}

/* The kernel reaps the child itself, and the parent finds none left. */
static void ignore_children(void) {
    signal(SIGCHLD, SIG_IGN);
    if (in_child("child")) exit(0);
    usleep(100000);
    need(wait(0) < 0);
}

static void message_queue(void) {
    int queue = msgget(IPC_PRIVATE, 0600);
    struct { long type; char text[8]; } message = {1};
    for (int left = 3; left > 0; left--) need(!msgsnd(queue, &message, sizeof message.text, 0));
    msgctl(queue, IPC_RMID, 0);
}

int main(int count, char **arguments) {
    words = arguments;
    name("reader");
    if (is(1, "stream")) stream();
    if (is(1, "held")) held();
    if (is(1, "passed-pipe")) passed_pipe();
    if (is(1, "end")) end();
    if (is(1, "shut")) shut();
    if (is(1, "pin")) pin();
    if (is(1, "work")) work(0);
    if (is(1, "execute")) in_thread(work_and_execute), pause();
    if (is(1, "wait")) wait_late();
    if (is(1, "datagrams")) datagrams();
    if (is(1, "counter")) counter();
    if (is(1, "poll")) poll_then_work();
    if (is(1, "timer")) poll_timer();
    if (is(1, "hang-up")) hang_up();
    if (is(1, "accept")) accept_late();
    if (is(1, "file")) shared_file();
    if (is(1, "ignore")) ignore_children();
    if (is(1, "terminal")) need(!unlockpt(posix_openpt(O_RDWR)));
    if (is(1, "queue")) message_queue();
    return 0;
}
