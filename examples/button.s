; Each press of the button on K50 switches the LED on P07, from a port input interrupt.
;
; Start it, run "S1C33: Show Board" and press SW1. It runs until you stop it.

#include <s1c33.h>

#define STACK_TOP   0x2000

#define LED         7

        .code
        .word   boot                    ; vector 0: reset
        .org    0xc00000 + 4 * 16
        .word   on_button               ; vector 16: port input 0

boot:
        xld.w   %r0,STACK_TOP
        ld.w    %sp,%r0
        xbset   [P0_DIR],LED            ; an output, low since the reset

; The chip pulls K50 up and the button pulls it down, so a press is a falling edge.
        xbset   [PINT_SEL03],0          ; SPT0 = 1: port input 0 looks at K50
        xbclr   [PINT_POL],0            ; SPPT0 = 0: falling. Edges are the default

        ld.w    %r0,3                   ; the interrupt's level
        xld.b   [ITC_PRI_P01],%r0
        ld.w    %r0,FP0_MASK
        xld.b   [ITC_FLAG_KEY_P03],%r0  ; choosing the pin may have set the flag: a 1 clears it
        xld.b   [ITC_EN_KEY_P03],%r0
        ld.w    %r0,0x10                ; IE: accept interrupts
        ld.w    %psr,%r0

wait:
        halt                            ; goes on after the handler has run
        jp      wait

; A real button bounces, and would need a few milliseconds of patience here.
on_button:
        pushn   %r9                     ; %r0 to %r9: an absolute address goes through %r9
        ld.w    %r0,FP0_MASK
        xld.b   [ITC_FLAG_KEY_P03],%r0
        xbnot   [P0_DATA],LED
        popn    %r9
        reti
