#define _POSIX_C_SOURCE 200809L

#include "bitbang.h"

#include <time.h>

static int64_t now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static void store(uint32_t inputs, uint8_t *samples, int32_t sample_bytes, struct bitbang_state *state)
{
    uint32_t bits = ((inputs >> state->first_input) & ((1u << state->bits_per_read) - 1)) << (state->bit % 8);
    for (int32_t at = state->bit / 8; bits != 0 && at < sample_bytes; at++, bits >>= 8) {
        samples[at] |= (uint8_t)bits;
    }
    state->bit += state->bits_per_read;
}

static void drive(const struct bitbang_registers *registers, uint32_t levels)
{
    *registers->clear = ~levels & registers->outputs;
    *registers->set = levels & registers->outputs;

    /* Writes are posted. A read returns only after they have arrived, and the clock must not be read before that. */
    (void)*registers->level;
#if defined(__aarch64__)
    __asm__ volatile("dsb sy\n\tisb" ::: "memory");
#else
    __sync_synchronize();
#endif
}

void linescan_bitbang_play(
    const struct bitbang_registers *registers, const struct bitbang_step *steps, int32_t count, int32_t rounds,
    uint8_t *samples, int32_t sample_bytes, struct bitbang_state *state)
{
    for (; rounds > 0; rounds--) {
        int64_t late_before = state->late;
        for (const struct bitbang_step *step = steps; step < steps + count; step++) {
            while (now_ns() < state->due) {
            }
            if (step->reads) {
                store(*registers->level & registers->inputs, samples, sample_bytes, state);
            }
            drive(registers, step->levels);

            /* Counted from after the write, a delay anywhere can only lengthen the step. */
            int64_t now = now_ns();
            state->late += now - state->due;
            state->due = now + step->nanoseconds;
        }
        if (state->late - late_before > state->worst_round) {
            state->worst_round = state->late - late_before;
        }
    }
}
