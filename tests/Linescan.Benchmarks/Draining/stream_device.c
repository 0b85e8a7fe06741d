/*
 * A /dev/pio0 with cyclic DMA that delivers numbered frames by the real clock, and accepts every other call.
 * It is in C because a garbage collection would stop the helper's thread inside a managed one.
 */
#define _GNU_SOURCE

#include <errno.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { FRAME_WORDS = 4000, NS_PER_BYTE = 20 };

static uint32_t *buffers, period_bytes, periods;
static int64_t start, delivered;
static _Atomic int64_t reader_ns;

static int64_t now(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static int read_period(uint32_t *data)
{
    int64_t period = (int64_t)period_bytes * NS_PER_BYTE, due = start + (delivered + 1) * period;
    errno = clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){ due / 1000000000, due % 1000000000 }, NULL);

    /* At a backlog of all the periods the driver reports nothing yet, but the oldest is being overwritten. */
    if (errno != 0 || (now(CLOCK_MONOTONIC) - start) / period - delivered >= periods) {
        errno = errno != 0 ? errno : EOVERFLOW;
        return -1;
    }

    uint32_t words = period_bytes / 4, frames = words / FRAME_WORDS;
    memcpy(data, buffers + delivered % periods * words, period_bytes);
    for (uint32_t frame = 0; frame < frames; frame++) {
        data[frame * FRAME_WORDS] = data[(frame + 1) * FRAME_WORDS - 1] = (uint32_t)delivered * frames + frame;
    }
    delivered++;
    reader_ns = now(CLOCK_THREAD_CPUTIME_ID);
    return 0;
}

int stream_ioctl(int descriptor, unsigned long request, uint32_t *argument)
{
    (void)descriptor;
    uint32_t *data;
    switch (request & 0xFF) {
    case 2:
        memcpy(&data, argument + 2, sizeof data);
        return read_period(data);
    case 4:
        period_bytes = argument[2];
        periods = argument[3];
        buffers = realloc(buffers, (size_t)period_bytes * periods);
        memset(buffers, 0x5A, (size_t)period_bytes * periods);
        return 0;
    case 40:
        start = now(CLOCK_MONOTONIC);
        delivered = 0;
        return 0;
    default:
        return 0;
    }
}

/* The processor time that the reading thread had used at its last read. */
int64_t stream_reader_ns(void) { return reader_ns; }
