// A qemu plugin. Each time a guest thread calls getppid, it prints how many instructions that thread has run so far.
// Debian ships no header for plugins, so the few declarations of version 1 of the interface stand here.
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { ARM64_GETPPID = 173, MOST_THREADS = 1024, NO_REGISTERS = 0 };

struct block;
typedef void on_translation(uint64_t id, struct block *block);
typedef void on_execution(unsigned thread, void *data);
typedef void on_syscall(uint64_t id, unsigned thread, int64_t number);

void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, on_translation *callback);
void qemu_plugin_register_vcpu_tb_exec_cb(struct block *block, on_execution *callback, int flags, void *data);
void qemu_plugin_register_vcpu_syscall_cb(uint64_t id, on_syscall *callback);
size_t qemu_plugin_tb_n_insns(const struct block *block);

int qemu_plugin_version = 1;

static unsigned long long counts[MOST_THREADS];

static void count(unsigned thread, void *instructions)
{
    counts[thread % MOST_THREADS] += (uintptr_t)instructions;
}

static void watch(uint64_t id, struct block *block)
{
    (void)id;
    qemu_plugin_register_vcpu_tb_exec_cb(block, count, NO_REGISTERS, (void *)qemu_plugin_tb_n_insns(block));
}

static void report(uint64_t id, unsigned thread, int64_t number)
{
    (void)id;
    if (number == ARM64_GETPPID) {
        printf("%llu\n", counts[thread % MOST_THREADS]);
        fflush(stdout);
    }
}

int qemu_plugin_install(uint64_t id)
{
    qemu_plugin_register_vcpu_tb_trans_cb(id, watch);
    qemu_plugin_register_vcpu_syscall_cb(id, report);
    return 0;
}
