/* Five threads keep a period of 20 ms, each in its own way, and a sixth sleeps for a fixed time. Each works for 0.2 to 1.1 ms. */
#define _GNU_SOURCE
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS = 40, PERIOD = 20000000, MILLISECOND = 1000000, SECOND = 1000000000 };

static int64_t now(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * (int64_t)SECOND + time.tv_nsec;
}

static struct timespec timespec_of(int64_t time) { return (struct timespec){time / SECOND, time % SECOND}; }

static int timer;
static sigset_t alarm_signal;

static void sleep_until(int64_t time)
{
    struct timespec end = timespec_of(time);
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
}

static void time_out_at(int64_t time)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static pthread_cond_t never = PTHREAD_COND_INITIALIZER;
    struct timespec end = timespec_of(time);
    pthread_mutex_lock(&lock);
    pthread_cond_clockwait(&never, &lock, CLOCK_MONOTONIC, &end);
    pthread_mutex_unlock(&lock);
}

static void poll_until(int64_t time)
{
    int64_t left = time - now(CLOCK_MONOTONIC);
    if (left > 0)
        poll(NULL, 0, (left + MILLISECOND - 1) / MILLISECOND);
}

static void read_timer(int64_t unused)
{
    uint64_t expiries;
    if (read(timer, &expiries, sizeof expiries) < 0)
        _exit(1);
}

static void await_alarm(int64_t unused) { sigwaitinfo(&alarm_signal, NULL); }

static void sleep_a_while(int64_t unused) { usleep(17000); }

static const struct way {
    const char *name;
    void (*wait)(int64_t until);
} ways[] = {{"absolute", sleep_until}, {"timeout", time_out_at}, {"poll", poll_until},
            {"timerfd", read_timer},   {"signal", await_alarm},  {"relative", sleep_a_while}};

static void *run(void *argument)
{
    const struct way *way = argument;
    prctl(PR_SET_NAME, way->name);
    int64_t start = now(CLOCK_MONOTONIC);
    for (int round = 1; round <= ROUNDS; round++) {
        way->wait(start + round * (int64_t)PERIOD);
        int64_t end = now(CLOCK_THREAD_CPUTIME_ID) + (200 + round * 7 % 10 * 100) * 1000;
        while (now(CLOCK_THREAD_CPUTIME_ID) < end)
            for (volatile int spin = 0; spin < 20000; spin++)
                ;
    }
    return NULL;
}

int main(void)
{
    sigaddset(&alarm_signal, SIGALRM);
    sigprocmask(SIG_BLOCK, &alarm_signal, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, PERIOD / 1000}, {0, PERIOD / 1000}}, NULL);
    timer = timerfd_create(CLOCK_MONOTONIC, 0);
    timerfd_settime(timer, 0, &(struct itimerspec){{0, PERIOD}, {0, PERIOD}}, NULL);

    enum { COUNT = sizeof ways / sizeof *ways };
    pthread_t threads[COUNT];
    for (int way = 0; way < COUNT; way++)
        pthread_create(&threads[way], NULL, run, (void *)&ways[way]);
    for (int way = 0; way < COUNT; way++)
        pthread_join(threads[way], NULL);
}
