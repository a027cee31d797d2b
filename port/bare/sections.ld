/* The layout for any board whose script defines FLASH and RAM. There is no heap, so nothing that
   calls malloc links. The stack comes first: an overflow leaves RAM, and overwrites no data. */
ENTRY(bare_reset)
PROVIDE(bare_stack_bytes = 4096);
PROVIDE(bare_gap_bytes = 0);

SECTIONS {
    .boot : {
        KEEP(*(.boot))
    } > FLASH

    /* What `hycert export --c` wrote, apart so that its size can be read. */
    .model : {
        *plant.o(.rodata .rodata.* .srodata .srodata.*)
    } > FLASH

    /* The line numbers of discarded functions end up at address 0, where they would be taken for
       those of the code. An image whose stack is analysed keeps its code away from there. */
    .text ALIGN(. + bare_gap_bytes, 16) : {
        *(.text .text.*)
    } > FLASH

    .rodata : {
        *(.rodata .rodata.* .srodata .srodata.*)
    } > FLASH

    .stack (NOLOAD) : ALIGN(16) {
        bare_stack_bottom = .;
        . += bare_stack_bytes;
        bare_stack_top = .;
    } > RAM

    .data : ALIGN(8) {
        bare_data_start = .;
        *(.data .data.* .sdata .sdata.*)
        . = ALIGN(8);
        bare_data_end = .;
    } > RAM AT > FLASH
    bare_data_image = LOADADDR(.data);

    .bss (NOLOAD) : ALIGN(8) {
        bare_bss_start = .;
        *(.bss .bss.* .sbss .sbss.* COMMON)
        . = ALIGN(8);
        bare_bss_end = .;
    } > RAM

    /DISCARD/ : {
        *(.ARM.exidx* .ARM.extab* .eh_frame)
    }
}
