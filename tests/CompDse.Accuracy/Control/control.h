/* What the control systems of the accuracy suite share: their work, their clock, and the figures that they print. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double work_factor = 1;

static double seconds_of(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static double now(void) { return seconds_of(CLOCK_MONOTONIC); }

/* Holds a core for a time. Counting rounds would measure the machine instead, whose speed drifts. */
static void work(double milliseconds)
{
    double end = seconds_of(CLOCK_THREAD_CPUTIME_ID) + work_factor * milliseconds / 1e3;
    while (seconds_of(CLOCK_THREAD_CPUTIME_ID) < end)
        for (volatile int round = 0; round < 100000; round++)
            ;
}

static int outputs;
static double first_output, last_output, total_age;

/* Notes an output of the last task, which rests on data that the first task read at a time. */
static void note_output(double read_at)
{
    last_output = now();
    if (outputs++ == 0)
        first_output = last_output;
    total_age += last_output - read_at;
}

/* Prints the mean interval of the outputs and their mean data age, in seconds. */
static void print_figures(void)
{
    if (outputs > 1)
        printf("%.9f %.9f\n", (last_output - first_output) / (outputs - 1), total_age / outputs);
}
