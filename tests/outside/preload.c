/*
 * Preloaded into a program, this hands its calls on /dev/pio0 and /dev/spidev0.0 to the Unix socket named by LINESCAN_DEVICE_SOCKET.
 * Each open file is one connection. DeviceServer.cs is the other end, and describes the messages.
 */
#define _GNU_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define NEXT(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

enum { MOST_FILES = 1024, MOST_BUFFERS = 1024 };

/* Memory that an ioctl's argument points to. */
struct buffer {
    uint32_t pointer_offset, bytes, is_filled_by_device;
};

static atomic_bool forwarded[MOST_FILES];
static pthread_mutex_t one_call = PTHREAD_MUTEX_INITIALIZER;

static bool is_forwarded(int file) { return file >= 0 && file < MOST_FILES && forwarded[file]; }

static bool move(int file, void *data, size_t bytes, bool receiving)
{
    for (char *at = data; bytes > 0;) {
        ssize_t moved = receiving ? recv(file, at, bytes, 0) : send(file, at, bytes, MSG_NOSIGNAL);
        if (moved > 0) {
            at += moved;
            bytes -= (size_t)moved;
        } else if (moved == 0 || errno != EINTR) {
            return false;
        }
    }
    return true;
}

static bool put(int file, const void *data, size_t bytes) { return move(file, (void *)data, bytes, false); }

static bool get(int file, void *data, size_t bytes) { return move(file, data, bytes, true); }

static int as_system_call(int result)
{
    if (result < 0) {
        errno = -result;
    }
    return result < 0 ? -1 : result;
}

static void *pointer_at(const char *argument, uint32_t offset)
{
    void *pointer;
    memcpy(&pointer, argument + offset, sizeof pointer);
    return pointer;
}

static uint32_t add(struct buffer *buffer, const char *argument, uint32_t pointer_offset, uint32_t length_offset, bool is_filled)
{
    *buffer = (struct buffer){ pointer_offset, 0, is_filled };
    memcpy(&buffer->bytes, argument + length_offset, sizeof buffer->bytes);
    return pointer_at(argument, pointer_offset) != NULL;
}

static uint32_t find_buffers(uint32_t request, const char *argument, struct buffer *buffers)
{
    uint32_t number = _IOC_NR(request), count = 0;
    if (_IOC_TYPE(request) == 102 && (number == 2 || number == 8 || number == 9)) {
        /* SM_XFER_DATA32, which has a direction, READ_HW and WRITE_HW. */
        return add(buffers, argument, 8, 4, number == 2 ? argument[2] == 1 : number == 8);
    }
    for (uint32_t at = 0; _IOC_TYPE(request) == 'k' && number == 0 && at + 32 <= _IOC_SIZE(request); at += 32) {
        /* The spi_ioc_transfer structures of SPI_IOC_MESSAGE. */
        count += add(buffers + count, argument, at, at + 16, false);
        count += add(buffers + count, argument, at + 8, at + 16, true);
    }
    return count;
}

static int forward(int file, uint32_t request, char *argument)
{
    struct buffer buffers[MOST_BUFFERS];
    uint32_t count = find_buffers(request, argument, buffers);
    uint32_t header[] = { request, count };
    bool sound = put(file, header, sizeof header) && put(file, argument, _IOC_SIZE(request));
    for (const struct buffer *buffer = buffers; sound && buffer < buffers + count; buffer++) {
        sound = put(file, buffer, sizeof *buffer)
            && (buffer->is_filled_by_device || put(file, pointer_at(argument, buffer->pointer_offset), buffer->bytes));
    }

    int32_t result = 0;
    sound = sound && get(file, &result, sizeof result);
    for (const struct buffer *buffer = buffers; sound && result >= 0 && buffer < buffers + count; buffer++) {
        sound = !buffer->is_filled_by_device || get(file, pointer_at(argument, buffer->pointer_offset), buffer->bytes);
    }
    if (sound && result >= 0 && (_IOC_DIR(request) & _IOC_READ)) {
        sound = get(file, argument, _IOC_SIZE(request));
    }
    return sound ? result : -ENODEV;
}

static int open_device(const char *socket_path, const char *path)
{
    struct sockaddr_un address = { .sun_family = AF_UNIX };
    strncpy(address.sun_path, socket_path, sizeof address.sun_path - 1);
    int file = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    uint8_t length = (uint8_t)strlen(path);
    int32_t result = -ENODEV;
    if (file >= 0 && file < MOST_FILES && connect(file, (struct sockaddr *)&address, sizeof address) == 0
        && put(file, &length, 1) && put(file, path, length) && get(file, &result, sizeof result) && result >= 0) {
        forwarded[file] = true;
        return file;
    }
    NEXT(close)(file);
    return result;
}

int open(const char *path, int flags, ...)
{
    const char *socket_path = getenv("LINESCAN_DEVICE_SOCKET");
    if (socket_path != NULL && (strcmp(path, "/dev/pio0") == 0 || strcmp(path, "/dev/spidev0.0") == 0)) {
        return as_system_call(open_device(socket_path, path));
    }

    va_list rest;
    va_start(rest, flags);
    mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return NEXT(open)(path, flags, mode);
}

int ioctl(int file, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (!is_forwarded(file)) {
        return NEXT(ioctl)(file, request, argument);
    }

    pthread_mutex_lock(&one_call);
    int result = forward(file, (uint32_t)request, argument);
    pthread_mutex_unlock(&one_call);
    return as_system_call(result);
}

int close(int file)
{
    if (is_forwarded(file)) {
        /* Waits for the server to hang up, so that all is free when close returns. */
        char nothing;
        forwarded[file] = false;
        shutdown(file, SHUT_WR);
        get(file, &nothing, 1);
    }
    return NEXT(close)(file);
}
