; Sleeps until the clock timer has counted a day, with PERIODIC as its interrupt setting. Passes if it woke WAKES times.
#define CTM_CTL              0x040151
#define CTM_INT              0x040152
#define CTM_DAY_LO           0x040157
#define ITC_PRI_CTM          0x04026b
#define ITC_EN_P47_CTM_ADC   0x040277
#define ITC_FLAG_P47_CTM_ADC 0x040287
#define EXIT                 0x060008
#define FCTM                 0x02

        .word   boot
        .org    0xc00000 + 4 * 65
        .word   on_wake
boot:
        xld.w   %r0,0x2000
        ld.w    %sp,%r0
        ld.w    %r0,0b10
        xld.b   [CTM_CTL],%r0
        xld.w   %r0,PERIODIC
        xld.b   [CTM_INT],%r0
        ld.w    %r2,FCTM
        xld.w   %r3,ITC_FLAG_P47_CTM_ADC
        xld.w   %r4,CTM_DAY_LO
        ld.b    [%r3],%r2
        xld.b   [ITC_PRI_CTM],%r2
        xld.b   [ITC_EN_P47_CTM_ADC],%r2
        ld.w    %r0,0x10
        ld.w    %psr,%r0
        xld.w   %r1,WAKES
        ld.w    %r0,0b01
        xld.b   [CTM_CTL],%r0
again:
        slp
        btst    [%r4],0
        jreq    again
        cmp     %r1,0
        jreq    done
        ld.w    %r1,1
done:
        xld.w   [EXIT],%r1

on_wake:
        sub     %r1,1
        ld.b    [%r3],%r2
        reti
