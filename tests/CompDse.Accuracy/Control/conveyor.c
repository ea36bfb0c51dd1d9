/* Three MQTT clients: a 40 Hz sensor on an interval timer, a filter on every sample, and a controller that sleeps until
 * each 64th millisecond and uses the newest filtered sample.
 * usage: conveyor sensor|filter|controller [PERCENT OF THE USUAL WORK] */
#define _GNU_SOURCE
#include "control.h"

#include <mosquitto.h>
#include <stdint.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum { PORT = 11883, RUN_SECONDS = 4, SENSOR_PERIOD = 25000000, CONTROLLER_PERIOD = 64000000, SECOND = 1000000000 };

static _Atomic double newest;

static void publish(struct mosquitto *client, const char *topic, double read_at)
{
    mosquitto_publish(client, NULL, topic, sizeof read_at, &read_at, 0, false);
}

static void on_message(struct mosquitto *client, void *role, const struct mosquitto_message *message)
{
    double read_at;
    memcpy(&read_at, message->payload, sizeof read_at);
    if (strcmp(role, "controller") == 0) {
        newest = read_at;
        return;
    }

    work(6);
    publish(client, "filter", read_at);
}

static void sense(struct mosquitto *client, double end)
{
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    timerfd_settime(timer, 0, &(struct itimerspec){{0, SENSOR_PERIOD}, {0, SENSOR_PERIOD}}, NULL);
    uint64_t expiries;
    while (now() < end && read(timer, &expiries, sizeof expiries) > 0) {
        double read_at = now();
        work(3);
        publish(client, "sensor", read_at);
    }
}

static void control(double end)
{
    struct timespec next;
    clock_gettime(CLOCK_MONOTONIC, &next);
    while (now() < end) {
        next.tv_sec += (next.tv_nsec + CONTROLLER_PERIOD) / SECOND;
        next.tv_nsec = (next.tv_nsec + CONTROLLER_PERIOD) % SECOND;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);

        double read_at = newest;
        work(12);
        if (read_at > 0)
            note_output(read_at);
    }
}

int main(int count, char **arguments)
{
    char *role = arguments[1];
    double end = now() + RUN_SECONDS;
    if (count > 2)
        work_factor = atof(arguments[2]) / 100;
    prctl(PR_SET_NAME, role);

    mosquitto_lib_init();
    struct mosquitto *client = mosquitto_new(role, true, role);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_message_callback_set(client, on_message);
    if (mosquitto_connect(client, "127.0.0.1", PORT, 60) != MOSQ_ERR_SUCCESS) {
        fputs("there is no broker\n", stderr);
        return 1;
    }

    if (strcmp(role, "filter") == 0) {
        mosquitto_subscribe(client, NULL, "sensor", 0);
        while (now() < end)
            mosquitto_loop(client, 100, 1);
        return 0;
    }

    mosquitto_loop_start(client);
    if (strcmp(role, "sensor") == 0) {
        sense(client, end);
    } else {
        mosquitto_subscribe(client, NULL, "filter", 0);
        control(end);
    }

    print_figures();
    return 0;
}
