/* A small messaging layer over UDP on loopback. Like most real systems, it has one place where messages are sent, one where
 * they are received and one for timers, so those are all that needs trace points. */
#pragma once

#include <stdint.h>

/* Opens the mailbox of a process, numbered from 0. Open all before the first is used. */
void ipc_open(int process);

/* Makes the caller that process, under this name. */
void ipc_begin(int process, const char *name);
void ipc_end(void);

void ipc_send(int to, int size);

/* Waits for the next message from anyone, and returns its sender. */
int ipc_receive(void);

/* Waits, with a timer, until this time on CLOCK_MONOTONIC. */
void ipc_sleep_until(int64_t nanoseconds);

int64_t ipc_now(void);
