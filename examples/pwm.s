; Fades P23 up with 1 kHz PWM from 16-bit timer 1: 10% high, then 20%, up to 90%.
;
; The output is low from count 0 to comparison A, and high from there to comparison B.
; Set a breakpoint at next_period, and watch TC1, CR1A and P23D.

#include <s1c33.h>

#define EXIT        0x060008            ; semihosting: ends the run with the status written

#define PERIOD      10000               ; counts of 10 MHz
#define STEP        1000

        .code
        .word   boot                    ; vector 0: reset

boot:
        xbset   [P2_FUNC],3             ; P23 becomes TM1
        ld.w    %r0,0b1001              ; clock on, 20 MHz divided by 2
        xld.b   [PSC_T16_1_CTL],%r0

; With SELCRB1, new values wait in buffers until the period ends, so no pulse is cut short.
        xbset   [T16_1_CTL],5
        xld.w   %r0,PERIOD - 1
        xld.h   [T16_1_CMPB],%r0
        xsub    %r1,%r0,STEP
        xld.h   [T16_1_CMPA],%r1
        xbset   [T16_1_CTL],1           ; PRESET1: clear the counter and load the buffers
        xbset   [T16_1_CTL],2           ; PTM1: output on
        xbset   [T16_1_CTL],0           ; PRUN1: run

next_period:
        xld.w   %r0,0x40                ; F16TU1: a 1 clears the flag
        xld.b   [ITC_FLAG_T16_01],%r0
        xsub    %r1,%r1,STEP
        jrlt    wait                    ; the widest pulse is under way
        xld.h   [T16_1_CMPA],%r1        ; for the period after this one
wait:
        xbtst   [ITC_FLAG_T16_01],6     ; a flag is set even with its interrupt disabled
        jreq    wait
        cmp     %r1,0
        jrge    next_period

        xbclr   [T16_1_CTL],2           ; output off
        xbclr   [T16_1_CTL],0           ; stop
        ld.w    %r0,0
        xld.w   [EXIT],%r0
