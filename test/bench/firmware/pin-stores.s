; Puts 1 MHz on the LED's pin P07 for ever, with two stores in a loop of 20 clocks.
#define P0_DATA         0x0402d1
#define P0_DIR          0x0402d2
#define BCU_AREA10_9    0x048126

        .word   boot
boot:
        xld.w   %r0,0x7000              ; no wait states for the ROM
        xld.h   [BCU_AREA10_9],%r0
        xbset   [P0_DIR],7
        xld.w   %r4,P0_DATA
        xld.w   %r1,0x80
        ld.w    %r0,0
toggle:
        ld.b    [%r4],%r1
        nop
        nop
        nop
        nop
        nop
        nop
        nop
        ld.b    [%r4],%r0
        nop
        nop
        nop
        nop
        nop
        jp      toggle
