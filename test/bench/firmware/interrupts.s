; 100,000 timer interrupts at 50 kHz, and a second source that nests in them, over a main loop that sums odd numbers.
#define PERIOD          1200
#define SECOND_PERIOD   7001
#define PSC_T16_1_CTL   0x040148
#define T16_1_CMPA      0x048188
#define T16_1_CMPB      0x04818a
#define T16_1_CTL       0x04818e
#define F16TU1          0x40

        .word   boot
        .org    0xc00000 + 4 * 30
        .word   on_tick
        .org    0xc00000 + 4 * 34
        .word   on_second_source
#include "common.inc"

main:
        ld.w    %r0,0b1000
        xld.b   [PSC_T16_1_CTL],%r0
        xld.w   %r0,SECOND_PERIOD - 1
        xld.h   [T16_1_CMPA],%r0
        xld.h   [T16_1_CMPB],%r0
        xld.w   %r0,0x52                ; levels 5 and 2
        xld.b   [ITC_PRI_T16_01],%r0
        xld.w   %r0,F16TU0 + F16TU1
        xld.b   [ITC_EN_T16_01],%r0
        xld.w   %r10,100000             ; ticks to go
        ld.w    %r11,0                  ; interrupts of the second source
        ld.w    %r12,0                  ; those that came within on_tick
        ld.w    %r13,0                  ; 1 within on_tick
        ld.w    %r4,0                   ; n
        ld.w    %r5,0                   ; the sum of the first n odd numbers
        xld.w   %r6,0x100000
        ld.w    [%r6],%r5
        xbset   [T16_1_CTL],1
        xbset   [T16_1_CTL],0
        xcall   start_timer
        ld.w    %r0,0x10
        ld.w    %psr,%r0
        ld.w    %r14,2
compute:
        ld.w    %r5,[%r6]
        add     %r5,%r4
        add     %r4,1
        add     %r5,%r4
        ld.w    [%r6],%r5
        mltu.w  %r4,%r4                 ; check 2: the sum is n squared
        ld.w    %r7,%alr
        cmp     %r7,%r5
        xjrne   finish
        cmp     %r10,0
        jrgt    compute

        xcall   check_time
        ld.w    %r14,3
        xcmp    %r11,TWO_SECONDS / SECOND_PERIOD
        xjrne   finish
        ld.w    %r14,4
        cmp     %r12,0
        xjreq   finish
        xjp     pass

on_tick:
        pushn   %r9
        ld.w    %r0,F16TU0
        xld.b   [ITC_FLAG_T16_01],%r0
        ld.w    %r13,1
        xld.w   %r0,0x210               ; IE, at this handler's level
        ld.w    %psr,%r0
        sub     %r10,1
        ld.w    %r0,8
work:
        sub     %r0,1
        jrne    work
        ld.w    %r13,0
        popn    %r9
        reti

on_second_source:
        pushn   %r9
        xld.w   %r0,F16TU1
        xld.b   [ITC_FLAG_T16_01],%r0
        add     %r11,1
        add     %r12,%r13
        popn    %r9
        reti
