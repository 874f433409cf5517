; Sets the registers of 16-bit timer 0 for 1 kHz from a 20 MHz clock.
;
; Open Peripherals in the Run and Debug sidebar, expand 16-bit timers,
; and step with F10: each value that a store changes stands out.

#define PSC_T16_0_CTL 0x040147          ; the timer's clock
#define T16_0_CMPA    0x048180          ; the count at which the output changes
#define T16_0_CMPB    0x048182          ; the count at which the period ends
#define T16_0_CTL     0x048186
#define EXIT          0x060008          ; semihosting: ends the run with the status written

        .code
        .word   boot                    ; the reset vector, at 0xc00000

boot:
        ld.w    %r0,0b1011              ; clock on, divided by 16: 1.25 MHz
        xld.b   [PSC_T16_0_CTL],%r0     ; an absolute address goes through %r9

        xld.w   %r1,1249                ; 1250 counts make a millisecond
        xld.h   [T16_0_CMPB],%r1
        srl     %r1,1                   ; half of the period
        xld.h   [T16_0_CMPA],%r1

        xld.w   %r2,T16_0_CTL
        bset    [%r2],1                 ; PRESET0: clear the counter
        bset    [%r2],0                 ; PRUN0: run

        ld.w    %r0,0
        xld.w   [EXIT],%r0
