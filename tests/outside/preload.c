/*
 * Preloaded into a program, this hands its calls on /dev/pio0 and /dev/spidev0.0 to the Unix socket named by LINESCAN_DEVICE_SOCKET.
 * Each open file is one connection. DeviceServer.cs is the other end, and describes the messages.
 * CLOCK_MONOTONIC_RAW shows the device's virtual time, and the files that describe the board come from the folder LINESCAN_ROOT.
 */
#define _GNU_SOURCE

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#define NEXT(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

enum { MOST_FILES = 1024, MOST_BUFFERS = 1024, NS_PER_SECOND = 1000000000, RETRY_US = 200 };

/* Memory that an ioctl's argument points to. */
struct buffer {
    uint32_t pointer_offset, bytes, is_filled_by_device;
};

static atomic_bool forwarded[MOST_FILES];
static _Atomic int64_t device_ns;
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
    int64_t now = device_ns;
    sound = sound && get(file, &result, sizeof result) && get(file, &now, sizeof now);
    device_ns = now;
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

static bool takes_mode(int flags) { return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE; }

int open(const char *path, int flags, ...)
{
    const char *socket_path = getenv("LINESCAN_DEVICE_SOCKET");
    if (socket_path != NULL && (strcmp(path, "/dev/pio0") == 0 || strcmp(path, "/dev/spidev0.0") == 0)) {
        return as_system_call(open_device(socket_path, path));
    }

    va_list rest;
    va_start(rest, flags);
    mode_t mode = takes_mode(flags) ? va_arg(rest, mode_t) : 0;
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

    /* EAGAIN stands for a read that blocks until another thread starts the machines, so that thread must get its turn. */
    for (;; usleep(RETRY_US)) {
        pthread_mutex_lock(&one_call);
        int result = forward(file, (uint32_t)request, argument);
        pthread_mutex_unlock(&one_call);
        if (result != -EAGAIN) {
            return as_system_call(result);
        }
    }
}

int clock_gettime(clockid_t clock, struct timespec *time)
{
    static int (*_Atomic real_clock)(clockid_t, struct timespec *);
    if (clock == CLOCK_MONOTONIC_RAW) {
        int64_t now = device_ns;
        *time = (struct timespec){ .tv_sec = now / NS_PER_SECOND, .tv_nsec = now % NS_PER_SECOND };
        return 0;
    }

    if (real_clock == NULL) {
        real_clock = NEXT(clock_gettime);
    }
    return real_clock(clock, time);
}

/* The path under LINESCAN_ROOT if there is such a file, and otherwise the path itself. */
static const char *on_board(const char *path, char moved[static PATH_MAX])
{
    const char *root = getenv("LINESCAN_ROOT");
    struct stat status;
    bool is_there = root != NULL && path[0] == '/' && snprintf(moved, PATH_MAX, "%s%s", root, path) < PATH_MAX
        && fstatat(AT_FDCWD, moved, &status, 0) == 0 && S_ISREG(status.st_mode);
    return is_there ? moved : path;
}

/* The calls through which .NET and the doctor look at files. */
int open64(const char *path, int flags, ...)
{
    char moved[PATH_MAX];
    va_list rest;
    va_start(rest, flags);
    mode_t mode = takes_mode(flags) ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    return NEXT(open64)(on_board(path, moved), flags, mode);
}

int access(const char *path, int mode)
{
    char moved[PATH_MAX];
    return NEXT(access)(on_board(path, moved), mode);
}

int lstat64(const char *path, struct stat64 *status)
{
    char moved[PATH_MAX];
    return fstatat64(AT_FDCWD, on_board(path, moved), status, AT_SYMLINK_NOFOLLOW);
}

/* What lstat64 is called in a program that was built for an older C library. */
int __lxstat64(int version, const char *path, struct stat64 *status)
{
    (void)version;
    return lstat64(path, status);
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
