/* The few /dev/pio0 requests that the drain makes. Each returns 0 or an errno. */
#ifndef LINESCAN_PIO_CALLS_H
#define LINESCAN_PIO_CALLS_H

#include <stdatomic.h>
#include <stdbool.h>

#include "drain.h"

/* Reads one chunk, going on after signals until *stopping is set. */
int pio_read_chunk(const struct drain_settings *settings, uint8_t *destination, const atomic_bool *stopping);

/* Asks one-shot DMA for another chunk, and does not wait for it. */
int pio_queue_chunk(const struct drain_settings *settings);

/* Reads and clears the sampling machine's RXSTALL bit. */
int pio_take_stall(const struct drain_settings *settings, bool *stalled);

/* Stops the machines and parks the pins, as far as the device still allows. */
void pio_park(const struct drain_settings *settings);

#endif
