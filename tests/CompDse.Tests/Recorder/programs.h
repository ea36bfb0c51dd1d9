/* What the programs that the tests record have in common. They know nothing of CompDse. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char buffer[1 << 20];

static void need(long holds) { if (!holds) exit(99); }

static void name(const char *text) { prctl(PR_SET_NAME, text); }

static double used(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/* Takes this much of the thread's own time on a core. It reads the clock seldom, as a model leaves out what the tracer takes for each call. */
static void spin(double ms) {
    for (double end = used() + ms; used() < end;)
        for (volatile int i = 0; i < 200000; i++) {}
}

static struct sockaddr_in address(const char *host, int port) { return (struct sockaddr_in){AF_INET, htons(port), {inet_addr(host)}}; }
