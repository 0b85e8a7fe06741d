#define _GNU_SOURCE

#include "drain.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include "pio_calls.h"

#define NS_PER_SECOND 1000000000

/* Below the kernel's interrupt threads, at 50, on which a read depends. */
#define PRIORITY 40

struct drain {
    struct drain_settings settings;
    pthread_t thread;
    int refusals;
    atomic_bool stopping, begun;
    pthread_mutex_t lock; /* Guards all that follows, and is never held across a call to the kernel. */
    pthread_cond_t changed;
    uint64_t written, released; /* Chunks since the start. Chunk n lies in slot n % slot_count. */
    uint64_t peeked;            /* The chunk that linescan_drain_peek waits for. */
    bool lent, woken, ended;
    int error;
    struct chunk_note notes[];
};

static int64_t system_ns(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

static int64_t device_ns(const struct drain_settings *settings, clockid_t clock)
{
    return settings->clock != NULL ? settings->clock(settings->descriptor) : system_ns(clock);
}

static bool is_full(const struct drain *drain)
{
    return drain->written - drain->released == (uint64_t)drain->settings.slot_count;
}

static bool is_full_or_ended(const struct drain *drain) { return is_full(drain) || drain->ended; }

static bool has_news(const struct drain *drain) { return drain->written != drain->released || drain->ended || drain->woken; }

static bool peek_is_over(const struct drain *drain)
{
    return drain->written > drain->peeked || is_full_or_ended(drain) || drain->woken;
}

static bool has_ended(const struct drain *drain) { return drain->ended; }

/* Call with the lock held. */
static bool await(struct drain *drain, bool (*condition)(const struct drain *), int timeout_ms)
{
    int64_t end = system_ns(CLOCK_MONOTONIC) + (int64_t)timeout_ms * 1000000;
    struct timespec deadline = { .tv_sec = (time_t)(end / NS_PER_SECOND), .tv_nsec = (long)(end % NS_PER_SECOND) };
    while (!condition(drain) && pthread_cond_timedwait(&drain->changed, &drain->lock, &deadline) == 0) {
    }
    return condition(drain);
}

static uint8_t *slot_address(const struct drain *drain, int slot)
{
    return drain->settings.ring + (size_t)slot * (size_t)drain->settings.chunk_bytes;
}

/* The slot for the next chunk, or the spare one if the ring is full. */
static int free_slot(struct drain *drain)
{
    pthread_mutex_lock(&drain->lock);
    while (drain->settings.waits_when_full && is_full(drain) && !atomic_load(&drain->stopping)) {
        pthread_cond_wait(&drain->changed, &drain->lock);
    }
    int slot = is_full(drain) ? drain->settings.slot_count : (int)(drain->written % (uint64_t)drain->settings.slot_count);
    pthread_mutex_unlock(&drain->lock);
    return slot;
}

/* Returns false if the chunk had to be dropped. */
static bool publish(struct drain *drain, int slot, struct chunk_note note)
{
    int spare = drain->settings.slot_count;
    if (slot == spare) {
        /* The reader may have caught up while this chunk was on its way. */
        slot = free_slot(drain);
        if (slot == spare) {
            return false;
        }
        memcpy(slot_address(drain, slot), slot_address(drain, spare), (size_t)drain->settings.chunk_bytes);
    }

    pthread_mutex_lock(&drain->lock);
    drain->notes[slot] = note;
    drain->written++;
    pthread_cond_broadcast(&drain->changed);
    pthread_mutex_unlock(&drain->lock);
    return true;
}

static int read_until_stopped(struct drain *drain)
{
    const struct drain_settings *settings = &drain->settings;
    int suspect_chunks = 0;
    struct chunk_note note = { 0 };
    for (;;) {
        int slot = free_slot(drain);
        if (atomic_load(&drain->stopping)) {
            return 0;
        }

        bool stalled = false;
        note.asked = device_ns(settings, CLOCK_MONOTONIC_RAW);
        atomic_store(&drain->begun, true);
        int error = pio_read_chunk(settings, slot_address(drain, slot), &drain->stopping);
        note.arrived = device_ns(settings, CLOCK_MONOTONIC_RAW);
        note.nanoseconds = device_ns(settings, CLOCK_MONOTONIC);
        if (error == 0 && settings->queues_ahead) {
            error = pio_queue_chunk(settings);
        }
        if (error == 0) {
            error = pio_take_stall(settings, &stalled);
        }
        if (error != 0) {
            return atomic_load(&drain->stopping) ? 0 : error;
        }

        if (stalled) {
            suspect_chunks = 1 + settings->kernel_lead;
        }
        if (suspect_chunks > 0) {
            suspect_chunks--;
            note.stalled = 1;
        }
        if (publish(drain, slot, note)) {
            note = (struct chunk_note){ 0 };
        } else if (note.dropped < INT32_MAX) {
            note.dropped++;
        }
    }
}

static void *run(void *argument)
{
    struct drain *drain = argument;

    /* The signal that interrupts a read must get through, whatever the starting thread had blocked. */
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, NULL);

    int error = read_until_stopped(drain);
    if (error != 0) {
        pio_park(&drain->settings);
    }

    pthread_mutex_lock(&drain->lock);
    drain->error = error;
    drain->ended = true;
    pthread_cond_broadcast(&drain->changed);
    pthread_mutex_unlock(&drain->lock);
    return NULL;
}

static size_t ring_bytes(const struct drain *drain)
{
    return ((size_t)drain->settings.slot_count + 1) * (size_t)drain->settings.chunk_bytes;
}

/* The last core that the process may use: interrupts go to the first by default. */
static bool pin_to_a_core(pthread_t thread)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0) {
        return false;
    }

    int last = CPU_SETSIZE - 1;
    while (last > 0 && !CPU_ISSET(last, &cores)) {
        last--;
    }
    CPU_ZERO(&cores);
    CPU_SET(last, &cores);
    return pthread_setaffinity_np(thread, sizeof cores, &cores) == 0;
}

static int ask_for_real_time(struct drain *drain)
{
    int refusals = mlock(drain->settings.ring, ring_bytes(drain)) == 0 ? 0 : REFUSED_LOCK;
    struct sched_param priority = { .sched_priority = PRIORITY };
    if (pthread_setschedparam(drain->thread, SCHED_FIFO, &priority) != 0) {
        /* An ordinary thread is better off free to move to an idle core. */
        return refusals | REFUSED_PRIORITY;
    }
    return pin_to_a_core(drain->thread) ? refusals : refusals | REFUSED_CORE;
}

/* A reader that is preempted while it holds the lock must not hold up a real-time drain. */
static void init_lock(struct drain *drain)
{
    pthread_mutexattr_t inheriting;
    pthread_mutexattr_init(&inheriting);
    pthread_mutexattr_setprotocol(&inheriting, PTHREAD_PRIO_INHERIT);
    if (!drain->settings.real_time || pthread_mutex_init(&drain->lock, &inheriting) != 0) {
        pthread_mutex_init(&drain->lock, NULL);
    }
    pthread_mutexattr_destroy(&inheriting);
}

static void destroy(struct drain *drain)
{
    pthread_cond_destroy(&drain->changed);
    pthread_mutex_destroy(&drain->lock);
    free(drain);
}

int linescan_drain_start(const struct drain_settings *settings, struct drain **started)
{
    struct drain *drain = calloc(1, sizeof *drain + (size_t)settings->slot_count * sizeof drain->notes[0]);
    if (drain == NULL) {
        return ENOMEM;
    }

    drain->settings = *settings;
    atomic_init(&drain->stopping, false);
    atomic_init(&drain->begun, false);
    init_lock(drain);
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&drain->changed, &monotonic);
    pthread_condattr_destroy(&monotonic);

    /* The lock keeps the thread from its first read, and from ending, until it has its priority. */
    pthread_mutex_lock(&drain->lock);
    int error = pthread_create(&drain->thread, NULL, run, drain);
    if (error == 0 && settings->real_time) {
        drain->refusals = ask_for_real_time(drain);
    }
    pthread_mutex_unlock(&drain->lock);
    if (error != 0) {
        destroy(drain);
        return error;
    }

    *started = drain;
    return 0;
}

int linescan_drain_take(struct drain *drain, int timeout_ms, struct chunk_note *note)
{
    pthread_mutex_lock(&drain->lock);
    if (drain->lent) {
        drain->released++;
        pthread_cond_broadcast(&drain->changed);
    }

    await(drain, has_news, timeout_ms);
    drain->woken = false;
    drain->lent = drain->written != drain->released;
    int result = drain->ended ? DRAIN_ENDED : DRAIN_NOTHING_YET;
    if (drain->lent) {
        result = (int)(drain->released % (uint64_t)drain->settings.slot_count);
        *note = drain->notes[result];
    }
    pthread_mutex_unlock(&drain->lock);
    return result;
}

int linescan_drain_peek(struct drain *drain, int ahead, int timeout_ms, struct chunk_note *note)
{
    pthread_mutex_lock(&drain->lock);
    drain->peeked = drain->released + (uint64_t)ahead;
    await(drain, peek_is_over, timeout_ms);
    bool has_come = drain->written > drain->peeked;
    if (has_come) {
        *note = drain->notes[drain->peeked % (uint64_t)drain->settings.slot_count];
    }
    pthread_mutex_unlock(&drain->lock);
    return has_come;
}

int linescan_drain_has_begun(struct drain *drain) { return atomic_load(&drain->begun); }

int linescan_drain_refusals(struct drain *drain) { return drain->refusals; }

void linescan_drain_wake(struct drain *drain)
{
    pthread_mutex_lock(&drain->lock);
    drain->woken = true;
    pthread_cond_broadcast(&drain->changed);
    pthread_mutex_unlock(&drain->lock);
}

int linescan_drain_error(struct drain *drain)
{
    pthread_mutex_lock(&drain->lock);
    int error = drain->error;
    pthread_mutex_unlock(&drain->lock);
    return error;
}

void linescan_drain_await_full(struct drain *drain, int timeout_ms)
{
    pthread_mutex_lock(&drain->lock);
    await(drain, is_full_or_ended, timeout_ms);
    pthread_mutex_unlock(&drain->lock);
}

int linescan_drain_stop(struct drain *drain, int timeout_ms)
{
    pthread_mutex_lock(&drain->lock);
    atomic_store(&drain->stopping, true);
    pthread_cond_broadcast(&drain->changed);
    bool ended = await(drain, has_ended, timeout_ms);
    pthread_mutex_unlock(&drain->lock);
    return ended;
}

uintptr_t linescan_drain_thread(struct drain *drain) { return (uintptr_t)drain->thread; }

void linescan_drain_free(struct drain *drain)
{
    pthread_join(drain->thread, NULL);
    if (drain->settings.real_time && !(drain->refusals & REFUSED_LOCK)) {
        munlock(drain->settings.ring, ring_bytes(drain));
    }
    destroy(drain);
}
