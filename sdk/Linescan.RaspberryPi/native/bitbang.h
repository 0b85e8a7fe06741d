/*
 * Puts levels on memory-mapped GPIO registers, each for at least its time.
 * Gpio/RegisterPort.cs is the caller, and Gpio/ControllerPort.cs does the same job in C#.
 */
#ifndef LINESCAN_BITBANG_H
#define LINESCAN_BITBANG_H

#include <stdint.h>

struct bitbang_registers {
    volatile uint32_t *set;
    volatile uint32_t *clear;
    const volatile uint32_t *level;
    uint32_t outputs;
    uint32_t inputs;
};

struct bitbang_step {
    int64_t nanoseconds;
    uint32_t levels;
    int32_t reads;
};

/* PortState in Gpio/IGpioPort.cs explains the fields. Times are on CLOCK_MONOTONIC. */
struct bitbang_state {
    int64_t due;
    int64_t late;
    int64_t worst_round;
    int32_t bit;
    int32_t first_input;
    int32_t bits_per_read;
};

/* Reads are ORed into the samples; those past their end are dropped. */
__attribute__((visibility("default"))) void linescan_bitbang_play(
    const struct bitbang_registers *registers, const struct bitbang_step *steps, int32_t count, int32_t rounds,
    uint8_t *samples, int32_t sample_bytes, struct bitbang_state *state);

#endif
