// Start-up, clock and semihosting for a Cortex-M with a floating-point unit.
#include "bare/bare.h"

typedef struct systick_registers {
    uint32_t control, reload, current;
} systick_registers;

// NOLINTBEGIN(performance-no-int-to-ptr): registers are at fixed addresses
#define SYSTICK ((volatile systick_registers *)0xE000E010U)
#define INTERRUPT_STATE (*(volatile uint32_t *)0xE000ED04U)
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88U)
// NOLINTEND(performance-no-int-to-ptr)

enum {
    SYSTICK_BITS = 24,
    SYSTICK_MASK = (1 << SYSTICK_BITS) - 1,
    SYSTICK_INTERRUPTS_ON_CORE_CLOCK = 7,
    SYSTICK_IS_PENDING = 1 << 26,
    FPU_FULL_ACCESS = 0xF << 20
};

extern uint32_t bare_stack_top[];

_Noreturn void bare_reset(void);

static volatile uint64_t systick_wraps;

static void bare_count_wrap(void) {
    systick_wraps++;
}

// The other faults are off, so they arrive as a hard fault, and no other interrupt is enabled.
static const struct {
    uint32_t *stack;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void), (*unused[11])(void);
    void (*systick)(void);
} vectors __attribute__((section(".boot"), used)) = {.stack = bare_stack_top,
                                                     .reset = bare_reset,
                                                     .non_maskable = bare_fault,
                                                     .hard_fault = bare_fault,
                                                     .systick = bare_count_wrap};

void bare_reset(void) {
    COPROCESSOR_ACCESS |= FPU_FULL_ACCESS;
    __asm__ volatile("dsb\n\tisb" ::: "memory");
    bare_start();
}

void bare_start_clock(void) {
    SYSTICK->reload = SYSTICK_MASK;
    SYSTICK->current = 0;
    SYSTICK->control = SYSTICK_INTERRUPTS_ON_CORE_CLOCK;
}

// SysTick counts down, and its interrupt counts each time that it reaches 0. While interrupts are
// masked, one such wrap can be pending: the count is then read again, to be sure that it is later.
uint64_t bare_ticks(void) {
    for (;;) {
        const uint64_t wraps = systick_wraps;
        const uint32_t before = SYSTICK->current;
        const bool is_pending = INTERRUPT_STATE & SYSTICK_IS_PENDING;
        const uint32_t count = is_pending ? SYSTICK->current : before;
        if (wraps == systick_wraps) {
            return (wraps + is_pending) << SYSTICK_BITS | ((0U - count) & SYSTICK_MASK);
        }
    }
}

uintptr_t bare_stack_pointer(void) {
    uintptr_t pointer = 0;
    __asm__ volatile("mov %0, sp" : "=r"(pointer));
    return pointer;
}

void bare_semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

// Newlib's square root in software sets errno. Its own errno brings a kilobyte of RAM with it.
// NOLINTBEGIN(bugprone-reserved-identifier)
int *__errno(void);
int *__errno(void) {
    static int number;
    return &number;
}
// NOLINTEND(bugprone-reserved-identifier)
