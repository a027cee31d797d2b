/* Arm's MPS2 boards: AN500 (Cortex-M7) and AN386 (Cortex-M4F). */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

INCLUDE bare/sections.ld
