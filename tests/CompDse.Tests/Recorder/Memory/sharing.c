/* Threads that share work in memory, chosen by the first argument. The probes need the C library to be linked dynamically. */
#include "../programs.h"
#include <semaphore.h>
#include <stdatomic.h>

enum { ITEMS = 40 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t filled = PTHREAD_COND_INITIALIZER;
static sem_t posted;
static int waiting, left = ITEMS;
static atomic_int unguarded = ITEMS;

/* A producer (0.2 ms an item) stays ahead of its consumer (2 ms an item), which then works on for 50 ms. */
static void produce(int by_semaphore) {
    for (int item = 0; item < ITEMS; item++) {
        spin(0.2);
        if (by_semaphore) {
            sem_post(&posted);
            continue;
        }
        pthread_mutex_lock(&lock);
        waiting++;
        pthread_cond_signal(&filled);
        pthread_mutex_unlock(&lock);
    }
}

static void *consume(void *by_semaphore) {
    name("consumer");
    for (int item = 0; item < ITEMS; item++) {
        if (by_semaphore) {
            sem_wait(&posted);
        } else {
            pthread_mutex_lock(&lock);
            while (!waiting) pthread_cond_wait(&filled, &lock);
            waiting--;
            pthread_mutex_unlock(&lock);
        }
        spin(2);
    }
    spin(50);
    return 0;
}

static void *take_jobs(void *unused) {
    name("worker");
    for (;;) {
        pthread_mutex_lock(&lock);
        int job = left--;
        pthread_mutex_unlock(&lock);
        if (job <= 0) return 0;
        spin(2);
    }
}

static void *take_jobs_unseen(void *unused) {
    name("worker");
    while (unguarded-- > 0) spin(2);
    return 0;
}

/* The lock is taken so often that no budget lasts. */
static void *lock_often(void *unused) {
    for (double end = used() + 150; used() < end;)
        for (int i = 0; i < 1000; i++) pthread_mutex_lock(&lock), pthread_mutex_unlock(&lock);
    return 0;
}

static void run(int count, void *(*body)(void *)) {
    pthread_t threads[count];
    for (int i = 0; i < count; i++) need(!pthread_create(&threads[i], 0, body, 0));
    for (int i = 0; i < count; i++) need(!pthread_join(threads[i], 0));
}

int main(int count, char **words) {
    long by_semaphore = !strcmp(words[1], "semaphore");
    sem_init(&posted, 0, 0);
    if (!strcmp(words[1], "pool")) run(4, take_jobs);
    if (!strcmp(words[1], "atomic")) run(4, take_jobs_unseen);
    if (!strcmp(words[1], "often")) run(2, lock_often);
    if (!strcmp(words[1], "queue") || by_semaphore) {
        pthread_t consumer;
        name("producer");
        need(!pthread_create(&consumer, 0, consume, (void *)by_semaphore));
        produce(by_semaphore);
        need(!pthread_join(consumer, 0));
    }
    return 0;
}
