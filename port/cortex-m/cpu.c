// Start-up, clock and semihosting for a Cortex-M with a floating-point unit.
#include "bare/bare.h"

typedef struct systick_registers {
    uint32_t control, reload, current;
} systick_registers;

// NOLINTBEGIN(performance-no-int-to-ptr): registers are at fixed addresses
#define SYSTICK ((volatile systick_registers *)0xE000E010U)
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88U)
// NOLINTEND(performance-no-int-to-ptr)

enum {
    SYSTICK_MASK = 0xFFFFFF,
    SYSTICK_ON_CORE_CLOCK = 5,
    FPU_FULL_ACCESS = 0xF << 20
};

extern uint32_t bare_stack_top[];

_Noreturn void bare_reset(void);

// The other faults are off, so they arrive as a hard fault, and no interrupt is enabled.
static const struct {
    uint32_t *stack;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void);
} vectors
    __attribute__((section(".boot"), used)) = {bare_stack_top, bare_reset, bare_fault, bare_fault};

void bare_reset(void) {
    COPROCESSOR_ACCESS |= FPU_FULL_ACCESS;
    __asm__ volatile("dsb\n\tisb" ::: "memory");
    SYSTICK->reload = SYSTICK_MASK;
    SYSTICK->current = 0;
    SYSTICK->control = SYSTICK_ON_CORE_CLOCK;
    bare_start();
}

// SysTick counts down in 24 bits. This loses no time if it is called once between wraps.
uint32_t bare_counter(void) {
    static uint32_t ticks;
    ticks += (0U - SYSTICK->current - ticks) & SYSTICK_MASK;
    return ticks;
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
