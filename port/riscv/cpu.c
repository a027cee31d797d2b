// Start-up, clock and semihosting for one 32-bit RISC-V hart in machine mode.
#include "bare/bare.h"

// 0x2000 in mstatus switches the floating-point unit on. A trap's address must be a multiple of 4.
__asm__(".pushsection .boot, \"ax\"\n"
        ".globl bare_reset\n"
        ".type bare_reset, @function\n"
        "bare_reset:\n"
        "    la t0, bare_stack_top\n"
        "    mv sp, t0\n"
        "    la t0, 1f\n"
        "    csrw mtvec, t0\n"
        "    li t0, 0x2000\n"
        "    csrs mstatus, t0\n"
        "    csrw fcsr, zero\n"
        "    j bare_start\n"
        "    .balign 4\n"
        "1:  j bare_fault\n"
        ".size bare_reset, . - bare_reset\n"
        ".popsection");

// The cycle counter runs from the reset on.
void bare_start_clock(void) {
}

// If the high half has not changed, the low one belongs to it.
uint64_t bare_ticks(void) {
    for (;;) {
        uint32_t high = 0, low = 0, again = 0;
        __asm__ volatile("csrr %0, mcycleh\n"
                         "csrr %1, mcycle\n"
                         "csrr %2, mcycleh"
                         : "=r"(high), "=r"(low), "=r"(again));
        if (high == again) {
            return (uint64_t)high << 32U | low;
        }
    }
}

uintptr_t bare_stack_pointer(void) {
    uintptr_t pointer = 0;
    __asm__ volatile("mv %0, sp" : "=r"(pointer));
    return pointer;
}

// A debugger knows the call by these three instructions, uncompressed and in one page.
void bare_semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t a0 __asm__("a0") = operation;
    register uintptr_t a1 __asm__("a1") = argument;
    __asm__ volatile(".balign 16\n"
                     ".option push\n"
                     ".option norvc\n"
                     "slli zero, zero, 0x1f\n"
                     "ebreak\n"
                     "srai zero, zero, 7\n"
                     ".option pop"
                     : "+r"(a0)
                     : "r"(a1)
                     : "memory");
}
