// A program with no operating system and no heap, whose log and exit go through semihosting.
// The start-up code calls main, and stops the processor with its result.
#ifndef PORT_BARE_H
#define PORT_BARE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// What each processor's folder supplies. The ticks rise at BARE_CLOCK_HZ, however seldom they are
// read. The stack pointer is the caller's, or one below it.
void bare_start_clock(void);
uint64_t bare_ticks(void);
uintptr_t bare_stack_pointer(void);
void bare_semihost(uint32_t operation, uintptr_t argument);

// What it calls once the stack and the floating-point unit are ready, and on a fault.
_Noreturn void bare_start(void);
_Noreturn void bare_fault(void);

// The ticks' low 32 bits, for short intervals.
uint32_t bare_counter(void);

void bare_put_byte(char byte);
void bare_print(const char *text);

// The most bytes of stack that have been written since the start.
size_t bare_stack_used(void);

#endif
