; Each press of the button on K50 switches the LED on P07, from a port input interrupt.
;
; Start it, run "S1C33: Show Board" and press SW1. It runs until you stop it.

#define STACK_TOP        0x2000
#define ITC_PRI_P01      0x040260
#define ITC_EN_KEY_P03   0x040270
#define ITC_FLAG_KEY_P03 0x040280
#define PINT_SEL03       0x0402c6
#define PINT_POL         0x0402c8
#define P0_DATA          0x0402d1
#define P0_DIR           0x0402d2

#define LED              7
#define FP0              0x01           ; port input 0 has seen its edge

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
        ld.w    %r0,FP0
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
        ld.w    %r0,FP0
        xld.b   [ITC_FLAG_KEY_P03],%r0
        xbnot   [P0_DATA],LED
        popn    %r9
        reti
