#include "pio_calls.h"

#include <errno.h>
#include <stddef.h>

#define FDEBUG_ADDRESS 0xF0000008u
#define FROM_MACHINE 1

enum { TRANSFER = 2, READ_REGISTERS = 8, WRITE_REGISTERS = 9, SET_PINS = 35, SET_ENABLED = 37 };

/* A call that returns n > 0 writes n bytes back, even past the end of its argument; hence the room. */
union argument {
    uint8_t room[256];
    struct { uint16_t machine, direction; uint32_t bytes; void *data; } transfer;
    struct { uint32_t address, bytes; void *data; } registers;
    struct { uint16_t machine, reserved; uint32_t levels, mask; } pins;
    struct { uint16_t mask; uint8_t enable, reserved; } enabled;
};

static int call_once(const struct drain_settings *settings, unsigned number, unsigned size, union argument *argument)
{
    unsigned long request = 0x40006600ul | (size << 16) | number;
    return settings->ioctl(settings->descriptor, request, argument) < 0 ? errno : 0;
}

static int call(const struct drain_settings *settings, unsigned number, unsigned size, union argument *argument)
{
    int error;
    do {
        error = call_once(settings, number, size, argument);
    } while (error == EINTR);
    return error;
}

static union argument chunk_transfer(const struct drain_settings *settings, uint8_t *destination)
{
    union argument argument = { { 0 } };
    argument.transfer.machine = (uint16_t)settings->machine;
    argument.transfer.direction = FROM_MACHINE;
    argument.transfer.bytes = (uint32_t)settings->chunk_bytes;
    argument.transfer.data = destination;
    return argument;
}

int pio_queue_chunk(const struct drain_settings *settings)
{
    union argument argument = chunk_transfer(settings, NULL);
    return call(settings, TRANSFER, sizeof argument.transfer, &argument);
}

int pio_read_chunk(const struct drain_settings *settings, uint8_t *destination, const atomic_bool *stopping)
{
    union argument argument = chunk_transfer(settings, destination);

    /* An interrupted read records its progress in the argument, so the same one goes in again. */
    int error;
    do {
        error = call_once(settings, TRANSFER, sizeof argument.transfer, &argument);
    } while (error == EINTR && !atomic_load(stopping));
    return error;
}

static int access_fdebug(const struct drain_settings *settings, unsigned number, uint32_t *value)
{
    union argument argument = { { 0 } };
    argument.registers.address = FDEBUG_ADDRESS;
    argument.registers.bytes = sizeof *value;
    argument.registers.data = value;
    return call(settings, number, sizeof argument.registers, &argument);
}

int pio_take_stall(const struct drain_settings *settings, bool *stalled)
{
    uint32_t bits = 0;
    int error = access_fdebug(settings, READ_REGISTERS, &bits);
    bits &= 1u << settings->machine;
    *stalled = bits != 0;
    return error == 0 && *stalled ? access_fdebug(settings, WRITE_REGISTERS, &bits) : error;
}

void pio_park(const struct drain_settings *settings)
{
    union argument disable = { { 0 } };
    disable.enabled.mask = (uint16_t)settings->machine_mask;
    call(settings, SET_ENABLED, sizeof disable.enabled, &disable);

    union argument park = { { 0 } };
    park.pins.machine = (uint16_t)settings->machine;
    park.pins.levels = settings->idle;
    park.pins.mask = settings->outputs;
    call(settings, SET_PINS, sizeof park.pins, &park);
}
