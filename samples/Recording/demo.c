/* A camera that takes a frame every 2 ms, and a filter that works on each and answers. */
#include "ipc.h"

#include <sys/wait.h>
#include <unistd.h>

enum { CAMERA, FILTER, FRAMES = 200 };

static void work(long rounds)
{
    for (volatile long round = 0; round < rounds; round++)
        continue;
}

int main(void)
{
    ipc_open(CAMERA);
    ipc_open(FILTER);
    int self = fork() == 0 ? FILTER : CAMERA;
    ipc_begin(self, self == CAMERA ? "camera" : "filter");
    for (int frame = 0; frame < FRAMES; frame++) {
        if (self == CAMERA) {
            ipc_sleep_until(ipc_now() + 2000000);
            ipc_send(FILTER, 4096);
            ipc_receive();
        } else {
            ipc_receive();
            work(400000);
            ipc_send(CAMERA, 16);
        }
    }
    ipc_end();
    wait(NULL);
    return 0;
}
