; Sleeps with the fast oscillator off until the clock timer's alarm rings at 00:02.
;
; Set a breakpoint in on_alarm, and watch TCHD (minutes) and TCMD (seconds).
; The launch configuration sets "speed" to "unlimited"; in real time the wait is two minutes.

#include <s1c33.h>

#define STACK_TOP   0x2000
#define CONSOLE     0x060000            ; semihosting: prints the byte written
#define EXIT        0x060008            ; semihosting: ends the run with the status written

#define ALARM_ONLY  0xe7                ; no periodic interrupt; compare minutes; clear both causes

        .code
        .word   boot                    ; vector 0: reset
        .org    0xc00000 + 4 * 30
        .word   on_timer                ; vector 30: 16-bit timer 0, comparison B
        .org    0xc00000 + 4 * 65
        .word   on_alarm                ; vector 65: clock timer

boot:
        xld.w   %r0,STACK_TOP
        ld.w    %sp,%r0
        ld.w    %r0,0x10                ; IE: only an interrupt that is accepted ends standby
        ld.w    %psr,%r0

; The 32 kHz crystal takes up to 3 s to settle after power-on.
        ld.w    %r0,0b1111              ; clock on, 20 MHz divided by 4096
        xld.b   [PSC_T16_0_CTL],%r0
        xld.w   %r0,14648
        xld.h   [T16_0_CMPB],%r0
        xld.h   [T16_0_CMPA],%r0
        ld.w    %r0,3                   ; the level of both interrupts
        xld.b   [ITC_PRI_T16_01],%r0
        xld.b   [ITC_PRI_CTM],%r0
        ld.w    %r0,F16TU0_MASK
        xld.b   [ITC_FLAG_T16_01],%r0   ; a 1 clears a flag
        xld.b   [ITC_EN_T16_01],%r0
        xbset   [T16_0_CTL],1           ; PRESET0: clear the counter
        xbset   [T16_0_CTL],0           ; PRUN0: run
        halt

; No reset touches the clock timer. Set it up while its interrupt is disabled.
        ld.w    %r0,0                   ; stop
        xld.b   [CTM_CTL],%r0
        ld.w    %r0,0b10                ; TCRST: day 0, 00:00:00
        xld.b   [CTM_CTL],%r0
        ld.w    %r0,2
        xld.b   [CTM_ALM_MIN],%r0
        xld.w   %r0,ALARM_ONLY
        xld.b   [CTM_INT],%r0
        ld.w    %r0,FCTM_MASK
        xld.b   [ITC_FLAG_P47_CTM_ADC],%r0
        xld.b   [ITC_EN_P47_CTM_ADC],%r0
        ld.w    %r0,0b01                ; TCRUN
        xld.b   [CTM_CTL],%r0

; On waking, 8-bit timer 1 holds the CPU while the fast oscillator settles, which takes 10 ms.
        xld.w   %r0,0xf0                ; clock on, 20 MHz divided by 4096
        xld.b   [PSC_T8_01_CTL],%r0
        xld.w   %r0,63                  ; 13 ms
        xld.b   [T8_1_RLD],%r0
        xbset   [T8_1_CTL],1            ; PSET1: load the counter
        xld.w   %r0,0x96                ; the key allows one write
        xld.b   [CLG_PROT],%r0
        ld.w    %r0,0                   ; 8T1ON = 0 switches the wait on
        xld.b   [CLG_OPT],%r0
        xbset   [T8_1_CTL],0            ; PTRUN1: run
        slp
        xbclr   [T8_1_CTL],0

        xld.ub  %r0,[CTM_MIN]           ; print the minute
        add     %r0,'0'
        xld.b   [CONSOLE],%r0
        ld.w    %r0,'\n'
        xld.b   [CONSOLE],%r0
        ld.w    %r0,0
        xld.w   [EXIT],%r0

on_timer:
        pushn   %r9                     ; %r0 to %r9: an absolute address goes through %r9
        xbclr   [T16_0_CTL],0           ; once is enough
        ld.w    %r0,F16TU0_MASK
        xld.b   [ITC_FLAG_T16_01],%r0
        popn    %r9
        reti

on_alarm:
        pushn   %r9
        xld.w   %r0,ALARM_ONLY          ; the cause in the timer, then the flag in the controller
        xld.b   [CTM_INT],%r0
        ld.w    %r0,FCTM_MASK
        xld.b   [ITC_FLAG_P47_CTM_ADC],%r0
        popn    %r9
        reti
