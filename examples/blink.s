; Blinks an LED on P07 five times, from a timer interrupt. The CPU halts in between.
;
; Set a breakpoint in on_timer, and watch P07D and cycles: each stop is 200 ms,
; or 4,000,000 clocks, after the last.

#include <s1c33.h>

#define STACK_TOP   0x2000
#define EXIT        0x060008            ; semihosting: ends the run with the status written

#define LED         7

        .code
        .word   boot                    ; vector 0: reset
        .org    0xc00000 + 4 * 30
        .word   on_timer                ; vector 30: 16-bit timer 0, comparison B

boot:
        xld.w   %r0,STACK_TOP
        ld.w    %sp,%r0
        xbset   [P0_DIR],LED            ; an output, low since the reset

        ld.w    %r0,0b1100              ; clock on, 20 MHz divided by 64: 312.5 kHz
        xld.b   [PSC_T16_0_CTL],%r0
        xld.w   %r0,62499               ; 62500 counts make 200 ms
        xld.h   [T16_0_CMPB],%r0
        xld.h   [T16_0_CMPA],%r0        ; not used here, but undefined until written

        ld.w    %r0,3                   ; level and flag are undefined too: set both first
        xld.b   [ITC_PRI_T16_01],%r0
        ld.w    %r0,F16TU0_MASK
        xld.b   [ITC_FLAG_T16_01],%r0   ; a 1 clears a flag
        xld.b   [ITC_EN_T16_01],%r0
        ld.w    %r0,0x10                ; IE: accept interrupts
        ld.w    %psr,%r0

        xbset   [T16_0_CTL],1           ; PRESET0: clear the counter
        xbset   [T16_0_CTL],0           ; PRUN0: run

        ld.w    %r1,10                  ; five times on and off
wait:
        halt                            ; goes on after the handler has run
        sub     %r1,1
        jrne    wait
        xld.w   [EXIT],%r1

on_timer:
        pushn   %r9                     ; %r0 to %r9: an absolute address goes through %r9
        ld.w    %r0,F16TU0_MASK         ; clear the flag, or reti would come straight back.
        xld.b   [ITC_FLAG_T16_01],%r0   ; A store, since bset would clear the other flags too
        xbnot   [P0_DATA],LED
        popn    %r9
        reti
