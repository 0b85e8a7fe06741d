/*
 * Reads a PIO state machine's DMA stream into a ring, on a thread that the garbage collector never stops.
 * Draining/NativeDrain.cs is the caller, and Draining/ManagedDrain.cs does the same job in C#.
 */
#ifndef LINESCAN_DRAIN_H
#define LINESCAN_DRAIN_H

#include <stdint.h>

#define LINESCAN_EXPORT __attribute__((visibility("default")))

/* Mirrored by DrainSettings.cs. */
struct drain_settings {
    int (*ioctl)(int descriptor, unsigned long request, void *argument);
    int64_t (*clock)(int descriptor); /* Nanoseconds for a note's times. NULL means the system's clocks. */
    uint8_t *ring; /* slot_count chunks, and a spare one for reading while those are full. */
    int32_t descriptor;
    int32_t chunk_bytes;
    int32_t slot_count;
    int32_t machine;
    int32_t queues_ahead; /* One-shot DMA: replace each chunk that is read with a new request. */
    int32_t kernel_lead;  /* How many chunks the machine may be ahead of the one just read. A stall may lie in any of them. */
    int32_t waits_when_full;
    int32_t real_time; /* Ask for priority, a core and locked memory. */
    uint32_t machine_mask; /* These three say how to stop the clocks if a read fails. */
    uint32_t outputs;
    uint32_t idle;
};

/* Mirrored by ChunkNote.cs. */
struct chunk_note {
    int64_t nanoseconds; /* When the read returned, on CLOCK_MONOTONIC. */
    int64_t asked;       /* When it began and returned on CLOCK_MONOTONIC_RAW, whose pace no time server bends. */
    int64_t arrived;
    int32_t dropped;     /* Chunks lost just before this one, because the ring was full. */
    int32_t stalled;
};

enum { REFUSED_PRIORITY = 1, REFUSED_CORE = 2, REFUSED_LOCK = 4 };
enum { DRAIN_NOTHING_YET = -1, DRAIN_ENDED = -2 };

struct drain;

/* Returns 0 or an errno. */
LINESCAN_EXPORT int linescan_drain_start(const struct drain_settings *settings, struct drain **started);

/* Hands back the chunk taken last. Returns the next one's slot, DRAIN_NOTHING_YET or DRAIN_ENDED. */
LINESCAN_EXPORT int linescan_drain_take(struct drain *drain, int timeout_ms, struct chunk_note *note);

/*
 * Gives the note of a chunk that follows the one taken last: 1 is the next.
 * Returns 0 if it does not come in time, or cannot because the ring is full.
 */
LINESCAN_EXPORT int linescan_drain_peek(struct drain *drain, int ahead, int timeout_ms, struct chunk_note *note);

/* Whether the thread has come to its first read. */
LINESCAN_EXPORT int linescan_drain_has_begun(struct drain *drain);

/* The REFUSED_ bits for what real_time asked for in vain. */
LINESCAN_EXPORT int linescan_drain_refusals(struct drain *drain);

/* Makes the present or the next wait in linescan_drain_take return at once. */
LINESCAN_EXPORT void linescan_drain_wake(struct drain *drain);

/* The errno that ended the drain, or 0. */
LINESCAN_EXPORT int linescan_drain_error(struct drain *drain);

/* Waits until the ring is full or the drain has ended. */
LINESCAN_EXPORT void linescan_drain_await_full(struct drain *drain, int timeout_ms);

/* Asks the thread to end, and returns whether it did in time. A blocked read needs a signal as well. */
LINESCAN_EXPORT int linescan_drain_stop(struct drain *drain, int timeout_ms);

/* The pthread_t to send that signal to. It stays valid until linescan_drain_free. */
LINESCAN_EXPORT uintptr_t linescan_drain_thread(struct drain *drain);

/* Only after linescan_drain_stop has succeeded. */
LINESCAN_EXPORT void linescan_drain_free(struct drain *drain);

#endif
