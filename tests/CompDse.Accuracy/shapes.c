/* The programs of the accuracy suite. Each prints its makespan in nanoseconds.
 * usage: shapes SHAPE fair|fifo CORES
 * CORES has a character for each process: the core that it is bound to, or * for either of 0 and 1. */
#define _GNU_SOURCE
#include "ipc.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { PROCESSES = 5, ITEMS = 200, WINDOW = 4, OFF_THE_CORE = 50000, TIME_TO_FALL_ASLEEP = 5000000 };

static uint64_t chance;

/* Holds a core for between a half and one and a half times this many microseconds, the same in every run. Counting rounds
 * would measure the machine instead, whose speed drifts. The kernel's CPU clock is not used, as reading it ends slices. */
static void work(long microseconds)
{
    chance = chance * 6364136223846793005u + 1442695040888963407u;
    int64_t left = microseconds * (500 + (int64_t)(chance >> 33) % 1000), before = ipc_now();
    while (left > 0) {
        int64_t now = ipc_now();
        left -= now - before < OFF_THE_CORE ? now - before : 0;
        before = now;
    }
}

/* Five stages, of which the last lets the first start another item. */
static void pipeline(int self)
{
    static const long effort[] = {200, 900, 400, 1200, 300};
    for (int item = 0; item < ITEMS; item++) {
        if (self > 0 || item >= WINDOW)
            ipc_receive();
        work(effort[self]);
        if (self < PROCESSES - 1 || item < ITEMS - WINDOW)
            ipc_send((self + 1) % PROCESSES, 1024);
    }
}

/* 0 calls 1, which calls 2. Beside them, 3 calls 4. */
static void request_reply(int self)
{
    static const long effort[] = {300, 250, 700, 1100, 500};
    int is_called = self != 0 && self != 3, calls = self != 2 && self != 4;
    for (int item = 0; item < ITEMS; item++) {
        if (is_called)
            ipc_receive();
        work(effort[self]);
        if (calls) {
            ipc_send(self + 1, 256);
            ipc_receive();
            work(100);
        }
        if (is_called)
            ipc_send(self - 1, 2048);
    }
}

/* 0 serves four clients in the order in which they come. */
static void fan_in(int self)
{
    static const long effort[] = {250, 200, 500, 1000, 2200};
    static const int requests[] = {700, 280, 210, 140, 70};
    for (int request = 0; request < requests[self]; request++) {
        int peer = self == 0 ? ipc_receive() : 0;
        work(effort[self]);
        ipc_send(peer, 512);
        if (self > 0)
            ipc_receive();
    }
}

/* 1, 2 and 3 take samples after a pause. 0 logs those of 1 and 2, and 4 answers those of 3. */
static void timers(int self)
{
    static const long effort[] = {300, 400, 1200, 500, 1500}, pause[] = {0, 1000000, 2000000, 1500000};
    static const int rounds[] = {420, 280, 140, 105, 105};
    for (int round = 0; round < rounds[self]; round++) {
        if (self == 0 || self == 4)
            ipc_receive();
        else
            ipc_sleep_until(ipc_now() + pause[self]);
        work(effort[self]);
        if (self > 0)
            ipc_send(self == 3 ? 4 : self == 4 ? 3 : 0, 64);
        if (self == 3)
            ipc_receive();
    }
}

static const struct {
    const char *name;
    void (*run)(int self);
} shapes[] = {{"pipeline", pipeline}, {"request-reply", request_reply}, {"fan-in", fan_in}, {"timers", timers}};

static void settle(char core, int priority)
{
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET(core == '1', &cores);
    CPU_SET(core != '0', &cores);
    if (sched_setaffinity(0, sizeof cores, &cores) != 0
        || (priority > 0 && sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){.sched_priority = priority}) != 0)) {
        perror("cannot set the cores or the policy");
        exit(1);
    }
}

/* LTTng takes many milliseconds to set up a new process and to end one. The processes meet before and after their work, so
 * that neither falls into the measured time of a traced run. */
struct meeting {
    pthread_barrier_t barrier;
    int64_t start, ends[PROCESSES];
};

static struct meeting *open_meeting(void)
{
    struct meeting *meeting = mmap(NULL, sizeof *meeting, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    pthread_barrierattr_t shared;
    pthread_barrierattr_init(&shared);
    pthread_barrierattr_setpshared(&shared, PTHREAD_PROCESS_SHARED);
    pthread_barrier_init(&meeting->barrier, &shared, PROCESSES);
    return meeting;
}

static void start_together(struct meeting *meeting)
{
    if (pthread_barrier_wait(&meeting->barrier) == PTHREAD_BARRIER_SERIAL_THREAD)
        meeting->start = ipc_now() + TIME_TO_FALL_ASLEEP;
    pthread_barrier_wait(&meeting->barrier);
    struct timespec start = {meeting->start / 1000000000, meeting->start % 1000000000};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &start, NULL);
}

int main(int count, char **arguments)
{
    void (*run)(int) = NULL;
    for (size_t shape = 0; count == 4 && shape < sizeof shapes / sizeof *shapes; shape++)
        run = strcmp(shapes[shape].name, arguments[1]) == 0 ? shapes[shape].run : run;
    if (run == NULL || strlen(arguments[3]) != PROCESSES) {
        fputs("usage: shapes pipeline|request-reply|fan-in|timers fair|fifo CORES\n", stderr);
        return 2;
    }

    struct meeting *meeting = open_meeting();
    for (int process = 0; process < PROCESSES; process++)
        ipc_open(process);
    for (int process = 0; process < PROCESSES; process++) {
        if (fork() != 0)
            continue;
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        settle(arguments[3][process], strcmp(arguments[2], "fifo") == 0 ? 20 - process : 0);
        start_together(meeting);
        ipc_begin(process, (char[]){'p', (char)('0' + process), 0});
        chance = (uint64_t)process + 1;
        run(process);
        ipc_end();
        meeting->ends[process] = ipc_now();
        pthread_barrier_wait(&meeting->barrier);
        return 0;
    }

    /* The others would wait for a process that has failed, so they end with their parent. */
    int status;
    while (wait(&status) > 0)
        if (status != 0)
            return 1;
    int64_t end = 0;
    for (int process = 0; process < PROCESSES; process++)
        end = meeting->ends[process] > end ? meeting->ends[process] : end;
    printf("%lld\n", (long long)(end - meeting->start));
    return 0;
}
