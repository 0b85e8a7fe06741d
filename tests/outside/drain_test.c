/* Takes the native drain down each of its paths, for the sanitizers to watch. The device fills chunk n with the word n. */
#define _GNU_SOURCE

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bitbang.h"
#include "drain.h"

#define CHECK(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

enum { WORDS = 256, SLOTS = 4, PATIENCE_MS = 30000, IDLE = 5, STALLED_CHUNK = 2 };

static atomic_uint chunks, calls, allowed, parked_at, stall_bit;
static atomic_int final_error;

static int fail(int error)
{
    errno = error;
    return -1;
}

static int read_chunk(uint32_t *words)
{
    if (chunks >= allowed) {
        usleep(200);
        return fail(final_error);
    }
    for (int word = 0; word < WORDS; word++) {
        words[word] = chunks;
    }
    stall_bit |= chunks++ == STALLED_CHUNK;
    return 0;
}

static int device(int descriptor, unsigned long request, void *argument)
{
    uint32_t *data;
    memcpy(&data, (char *)argument + 8, sizeof data);
    if (descriptor != 7 || ++calls % 3 == 0) {
        return fail(descriptor == 7 ? EINTR : EBADF);
    }

    switch (request & 0xFF) {
    case 2: return data == NULL ? 0 : read_chunk(data);
    case 8: *data = stall_bit; return 0;
    case 9: stall_bit &= ~*data; return 0;
    case 35: parked_at = ((uint32_t *)argument)[1]; return 0;
    default: return 0;
    }
}

static uint32_t *ring;

static struct drain *start(bool waits, bool real_time, unsigned good_chunks, int then)
{
    chunks = parked_at = stall_bit = 0;
    allowed = good_chunks;
    final_error = then;
    ring = malloc((SLOTS + 1) * WORDS * sizeof *ring);
    struct drain_settings settings = {
        .ioctl = device, .ring = (uint8_t *)ring, .descriptor = 7, .chunk_bytes = WORDS * sizeof *ring, .slot_count = SLOTS,
        .queues_ahead = waits, .kernel_lead = 1, .waits_when_full = waits, .real_time = real_time, .machine_mask = 1, .outputs = 15, .idle = IDLE,
    };
    struct drain *drain;
    CHECK(linescan_drain_start(&settings, &drain) == 0);
    return drain;
}

static struct chunk_note take(struct drain *drain, uint32_t *next)
{
    struct chunk_note note;
    int slot = linescan_drain_take(drain, PATIENCE_MS, &note);
    CHECK(slot >= 0 && slot < SLOTS);
    *next += (uint32_t)note.dropped;
    for (int word = 0; word < WORDS; word++) {
        CHECK(ring[slot * WORDS + word] == *next);
    }
    ++*next;
    return note;
}

static void finish(struct drain *drain)
{
    CHECK(linescan_drain_stop(drain, PATIENCE_MS));
    linescan_drain_free(drain);
    free(ring);
}

static void a_waiting_drain_loses_nothing_and_parks_on_failure(void)
{
    struct drain *drain = start(true, false, 2000, ENODEV);
    linescan_drain_await_full(drain, PATIENCE_MS);
    int64_t before = 0;
    for (uint32_t next = 0; next < 2000;) {
        bool suspect = next == STALLED_CHUNK || next == STALLED_CHUNK + 1;
        struct chunk_note note = take(drain, &next);
        CHECK(note.dropped == 0 && note.stalled == suspect && note.nanoseconds >= before && note.nanoseconds > 0);
        before = note.nanoseconds;
    }
    struct chunk_note note;
    CHECK(linescan_drain_take(drain, PATIENCE_MS, &note) == DRAIN_ENDED);
    CHECK(linescan_drain_error(drain) == ENODEV && parked_at == IDLE);
    finish(drain);
}

static void a_racing_reader_is_told_of_every_dropped_chunk(void)
{
    struct drain *drain = start(false, false, UINT32_MAX, EINTR);
    while (chunks < 2 * SLOTS) {
        usleep(100);
    }
    uint32_t next = 0;
    for (int taken = 0; taken < 300; taken++) {
        take(drain, &next);
    }
    CHECK(next > 300);
    finish(drain);
}

static void a_reader_can_peek_as_far_as_the_ring_reaches(void)
{
    struct drain *drain = start(true, false, UINT32_MAX, EINTR);
    for (uint32_t next = 0; next < 200;) {
        struct chunk_note taken = take(drain, &next), later;
        CHECK(linescan_drain_has_begun(drain) && taken.asked <= taken.arrived);
        for (int ahead = 1; ahead < SLOTS; ahead++) {
            CHECK(linescan_drain_peek(drain, ahead, PATIENCE_MS, &later) && later.asked >= taken.arrived);
            uint32_t chunk = next - 1 + (uint32_t)ahead;
            CHECK(later.stalled == (chunk == STALLED_CHUNK || chunk == STALLED_CHUNK + 1));
        }
        CHECK(!linescan_drain_peek(drain, SLOTS, 10 * PATIENCE_MS, &later));
    }
    finish(drain);
}

static void *wake(void *drain)
{
    linescan_drain_wake(drain);
    return NULL;
}

static void a_silent_real_time_drain_is_woken_and_stopped(void)
{
    struct drain *drain = start(false, true, 0, EINTR);
    int policy;
    struct sched_param priority;
    CHECK(pthread_getschedparam((pthread_t)linescan_drain_thread(drain), &policy, &priority) == 0);
    CHECK((policy == SCHED_FIFO) == !(linescan_drain_refusals(drain) & REFUSED_PRIORITY));

    pthread_t waker;
    struct chunk_note note;
    CHECK(pthread_create(&waker, NULL, wake, drain) == 0);
    CHECK(linescan_drain_take(drain, 10 * PATIENCE_MS, &note) == DRAIN_NOTHING_YET);
    pthread_join(waker, NULL);
    CHECK(linescan_drain_stop(drain, PATIENCE_MS) && linescan_drain_error(drain) == 0);
    finish(drain);
}

static void bit_banged_reads_past_the_buffer_are_dropped(void)
{
    uint32_t set = 0, clear = 0, level = 0xABCu << 4;
    struct bitbang_registers registers = {&set, &clear, &level, 0x3, 0xFFFu << 4};
    struct bitbang_step steps[] = {{100, 1, 1}, {100, 2, 0}};
    struct bitbang_state state = {.first_input = 4, .bits_per_read = 16};
    uint8_t samples[3] = {0};
    linescan_bitbang_play(&registers, steps, 2, 5, samples, sizeof samples, &state);
    CHECK(samples[0] == 0xBC && samples[1] == 0x0A && samples[2] == 0xBC && state.bit == 80 && set == 2 && clear == 1);
}

int main(void)
{
    alarm(120);
    a_waiting_drain_loses_nothing_and_parks_on_failure();
    a_racing_reader_is_told_of_every_dropped_chunk();
    a_reader_can_peek_as_far_as_the_ring_reaches();
    a_silent_real_time_drain_is_woken_and_stopped();
    bit_banged_reads_past_the_buffer_are_dropped();
    puts("passed");
    return 0;
}
