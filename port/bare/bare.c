#include "bare/bare.h"

#define STACK_PAINT 0xC5ACCE55U

enum {
    SEMIHOST_WRITE_BYTE = 0x03,
    SEMIHOST_EXIT = 0x18,
    SEMIHOST_SUCCESS = 0x20026,
    SEMIHOST_FAILURE = 0x20023
};

// From sections.ld.
extern const uint32_t bare_data_image[];
extern uint32_t bare_data_start[], bare_data_end[], bare_bss_start[], bare_bss_end[];
extern uint32_t bare_stack_bottom[], bare_stack_top[];

int main(void);

static size_t words_between(const uint32_t *start, const uint32_t *end) {
    return ((uintptr_t)end - (uintptr_t)start) / sizeof *start;
}

// The loop calls nothing, so no frame lies below the stack pointer, however this is compiled.
static void paint_stack(void) {
    const uintptr_t end = bare_stack_pointer();
    for (volatile uint32_t *word = bare_stack_bottom; (uintptr_t)word < end; word++) {
        *word = STACK_PAINT;
    }
}

static _Noreturn void stop(bool success) {
    for (;;) {
        bare_semihost(SEMIHOST_EXIT, success ? SEMIHOST_SUCCESS : SEMIHOST_FAILURE);
    }
}

void bare_start(void) {
    for (size_t i = 0; i < words_between(bare_data_start, bare_data_end); i++) {
        bare_data_start[i] = bare_data_image[i];
    }
    for (size_t i = 0; i < words_between(bare_bss_start, bare_bss_end); i++) {
        bare_bss_start[i] = 0;
    }
    paint_stack();
    bare_start_clock();
    stop(main() == 0);
}

void bare_fault(void) {
    bare_print("fault\n");
    stop(false);
}

uint32_t bare_counter(void) {
    return (uint32_t)bare_ticks();
}

void bare_put_byte(char byte) {
    bare_semihost(SEMIHOST_WRITE_BYTE, (uintptr_t)&byte);
}

void bare_print(const char *text) {
    for (; *text; text++) {
        bare_put_byte(*text);
    }
}

size_t bare_stack_used(void) {
    const size_t words = words_between(bare_stack_bottom, bare_stack_top);
    size_t clean = 0;
    while (clean < words && bare_stack_bottom[clean] == STACK_PAINT) {
        clean++;
    }
    return (words - clean) * sizeof(uint32_t);
}
