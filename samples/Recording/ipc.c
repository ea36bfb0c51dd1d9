#define _GNU_SOURCE
#define LTTNG_UST_TRACEPOINT_CREATE_PROBES
#define LTTNG_UST_TRACEPOINT_DEFINE
#include "compdse_trace.h"
#include "ipc.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <time.h>

enum { MOST_PROCESSES = 32, LARGEST_MESSAGE = 8192, BILLION = 1000000000 };

/* The id travels in the message, so that both ends record the same one. */
struct message {
    int sender;
    char id[28];
    char payload[LARGEST_MESSAGE];
};

static struct {
    int socket;
    struct sockaddr_in address;
    char text[32];
} mailboxes[MOST_PROCESSES];

static int self;
static long serial;

static void require(int succeeded, const char *what)
{
    if (!succeeded) {
        perror(what);
        exit(1);
    }
}

void ipc_open(int process)
{
    struct sockaddr_in *address = &mailboxes[process].address;
    socklen_t length = sizeof *address;
    int mailbox = mailboxes[process].socket = socket(AF_INET, SOCK_DGRAM, 0);

    /* A message that UDP dropped would leave its reader waiting for ever. */
    struct timeval patience = {.tv_sec = 20};
    *address = (struct sockaddr_in){.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    require(mailbox >= 0 && bind(mailbox, (struct sockaddr *)address, length) == 0 && getsockname(mailbox, (struct sockaddr *)address, &length) == 0
            && setsockopt(mailbox, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0, "mailbox");
    snprintf(mailboxes[process].text, sizeof mailboxes[process].text, "127.0.0.1:%d", ntohs(address->sin_port));
}

void ipc_begin(int process, const char *name)
{
    self = process;
    prctl(PR_SET_NAME, name);
    lttng_ust_tracepoint(compdse, record, "main", "start", "", "", 0, 0, "", "");
}

void ipc_end(void)
{
    lttng_ust_tracepoint(compdse, record, "main", "end", "", "", 0, 0, "", "");
}

void ipc_send(int to, int size)
{
    static struct message message;
    message.sender = self;
    snprintf(message.id, sizeof message.id, "m%d.%ld", self, ++serial);

    lttng_ust_tracepoint(compdse, record, "ipc_send", "start", "send", message.id, size, 0, mailboxes[self].text, mailboxes[to].text);
    require(sendto(mailboxes[self].socket, &message, sizeof message - LARGEST_MESSAGE + size, 0, (struct sockaddr *)&mailboxes[to].address,
                   sizeof mailboxes[to].address) > 0, "send");
    lttng_ust_tracepoint(compdse, record, "ipc_send", "end", "send", message.id, size, 0, mailboxes[self].text, mailboxes[to].text);
}

int ipc_receive(void)
{
    static struct message message;

    /* Which message it is becomes known only at the end. */
    lttng_ust_tracepoint(compdse, record, "ipc_receive", "start", "receive", "", 0, 0, "", "");
    ssize_t length = recv(mailboxes[self].socket, &message, sizeof message, 0);
    require(length > 0, "receive");
    lttng_ust_tracepoint(compdse, record, "ipc_receive", "end", "receive", message.id, length - (ssize_t)(sizeof message - LARGEST_MESSAGE), 0,
                         mailboxes[message.sender].text, mailboxes[self].text);
    return message.sender;
}

void ipc_sleep_until(int64_t nanoseconds)
{
    int64_t duration = nanoseconds - ipc_now();
    struct timespec due = {nanoseconds / BILLION, nanoseconds % BILLION};

    lttng_ust_tracepoint(compdse, record, "ipc_sleep", "start", "trigger", "sleep", 0, duration > 0 ? duration : 0, "", "");
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
    lttng_ust_tracepoint(compdse, record, "ipc_sleep", "start", "handler", "sleep", 0, 0, "", "");
}

int64_t ipc_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * BILLION + now.tv_nsec;
}
