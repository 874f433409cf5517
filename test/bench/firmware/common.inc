; What the workloads share. They run on generic-60mhz, and exit with the number of the check that failed.
#define PSC_T16_0_CTL   0x040147
#define ITC_PRI_T16_01  0x040266
#define ITC_EN_T16_01   0x040272
#define ITC_FLAG_T16_01 0x040282
#define BCU_AREA10_9    0x048126
#define BCU_AREA6_4     0x04812a
#define T16_0_CMPA      0x048180
#define T16_0_CMPB      0x048182
#define T16_0_CNT       0x048184
#define T16_0_CTL       0x048186
#define EXIT            0x060008
#define CYCLES          0x06000c
#define F16TU0          0x04
#define TWO_SECONDS     120000000

        .lcomm  started, 4

; Sets the stack, and one wait state for ROM and RAM. Timer 0 gets a period of PERIOD CPU clocks.
boot:
        xld.w   %r0,0x2000
        ld.w    %sp,%r0
        xld.w   %r0,0x7001
        xld.h   [BCU_AREA10_9],%r0
        xld.w   %r0,0x3701
        xld.h   [BCU_AREA6_4],%r0
        ld.w    %r0,0b1000
        xld.b   [PSC_T16_0_CTL],%r0
        xld.w   %r0,PERIOD - 1
        xld.h   [T16_0_CMPA],%r0
        xld.h   [T16_0_CMPB],%r0
        ld.w    %r0,-1
        xld.b   [ITC_FLAG_T16_01],%r0
        xjp     main

start_timer:
        xld.w   %r0,[CYCLES]
        xld.w   [started],%r0
        xbset   [T16_0_CTL],1
        xbset   [T16_0_CTL],0
        ret

; Check 1: two seconds have passed since start_timer, and less than one more period.
check_time:
        ld.w    %r14,1
        xld.w   %r0,[CYCLES]
        xld.w   %r1,[started]
        sub     %r0,%r1
        xsub    %r0,%r0,TWO_SECONDS
        xcmp    %r0,PERIOD
        jruge   finish
        ret

pass:
        ld.w    %r14,0
finish:
        xld.w   [EXIT],%r14
        jp      finish
