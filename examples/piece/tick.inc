; The 1 ms tick. With the watchdog on, each period of timer 0 raises the NMI and vector 30 together.

#define TICK_LEVEL  6
#define PSR_IE      0x10

start_tick:
        SET_VECTOR VECTOR_NMI,on_nmi
        SET_VECTOR VECTOR_16TU0,on_tick
        PUT_B   PSC_T16_0_CTL,P16TON0_MASK | 2 ; divided by 4
        LOAD_PERIOD 6000
        xld.h   [T16_0_CMPB],%r4
        PUT_B   ITC_PRI_T16_01,TICK_LEVEL
        PUT_B   ITC_FLAG_T16_01,0
        PUT_B   ITC_EN_T16_01,E16TU0_MASK
        PUT_B   T16_0_CTL,PRESET0_MASK | PRUN0_MASK
        PUT_B   WDT_PROT,WRWD_MASK
        PUT_B   WDT_CTL,EWD_MASK
        ld.w    %r4,PSR_IE
        ld.w    %psr,%r4
        ret

; Nothing can mask this one, so it never loses a millisecond.
on_nmi:
        pushn   %r1
        xld.w   %r1,milliseconds
        ld.w    %r0,[%r1]
        add     %r0,1
        ld.w    [%r1],%r0
        popn    %r1
        reti

; Its request waits until on_nmi has returned.
on_tick:
        pushn   %r1
        ld.w    %r0,0                   ; no other flag in this register is in use
        xld.w   %r1,ITC_FLAG_T16_01
        ld.b    [%r1],%r0
        xld.w   %r1,ticks
        ld.w    %r0,[%r1]
        add     %r0,1
        ld.w    [%r1],%r0
        popn    %r1
        reti

; Waits for the next multiple of FRAME_MS.
wait_for_frame:
        xld.w   %r12,[frame_tick]
        xadd    %r12,%r12,FRAME_MS
        xld.w   [frame_tick],%r12
        jp      wait_for_tick

; Waits for %r12 ticks to begin.
delay:
        xld.w   %r4,[ticks]
        add     %r12,%r4

; Waits until the count is %r12. It does not halt, because DMA must not start in HALT mode.
wait_for_tick:
        xld.w   %r4,[ticks]
        sub     %r4,%r12                ; the difference is right even when the count wraps
        cmp     %r4,0
        jrlt    wait_for_tick
        ret
