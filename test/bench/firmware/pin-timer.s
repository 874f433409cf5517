; Puts 1 MHz on P23 for ever, from 16-bit timer 1.
#define PSC_T16_1_CTL   0x040148
#define P2_FUNC         0x0402d8
#define T16_1_CMPA      0x048188
#define T16_1_CMPB      0x04818a
#define T16_1_CTL       0x04818e

        .word   boot
boot:
        xbset   [P2_FUNC],3
        ld.w    %r0,0b1000
        xld.b   [PSC_T16_1_CTL],%r0
        ld.w    %r0,9
        xld.h   [T16_1_CMPA],%r0
        ld.w    %r0,19
        xld.h   [T16_1_CMPB],%r0
        xbset   [T16_1_CTL],1
        ld.w    %r0,0b101               ; output on, run
        xld.b   [T16_1_CTL],%r0
spin:
        jp      spin
