; 2,000 rounds of a millisecond, all busy-waiting: on the serial status, a timer's count and an interrupt flag.
#define PERIOD          60000
#define PSC_T8_23_CTL   0x04014e
#define T8_2_CTL        0x040168
#define T8_2_RLD        0x040169
#define SIO0_TXD        0x0401e0
#define SIO0_STAT       0x0401e2
#define SIO0_CTL        0x0401e3
#define SIO0_IRDA       0x0401e4
#define P0_FUNC         0x0402d0
#define BIT             512             ; clocks: 2 in the prescaler, 2 * 8 in timer 2, 16 in the channel

        .word   boot
#include "common.inc"

main:
        ld.w    %r0,0b0011
        xld.b   [P0_FUNC],%r0
        xld.b   [SIO0_CTL],%r0          ; asynchronous, 10 bits a byte
        ld.w    %r0,0
        xld.b   [SIO0_IRDA],%r0
        ld.w    %r0,0b1000
        xld.b   [PSC_T8_23_CTL],%r0
        ld.w    %r0,7
        xld.b   [T8_2_RLD],%r0
        xbset   [T8_2_CTL],1
        ld.w    %r0,0b0101
        xld.b   [T8_2_CTL],%r0
        xbset   [SIO0_CTL],7
        xld.w   %r4,SIO0_STAT
        xld.w   %r5,T16_0_CNT
        xld.w   %r6,ITC_FLAG_T16_01
        xld.w   %r10,2000
        ld.w    %r14,2
        xcall   start_timer
round:
        xld.w   %r1,'a'
send:
        xld.b   [SIO0_TXD],%r1
buffer_full:
        btst    [%r4],1
        jreq    buffer_full
        add     %r1,1
        xcmp    %r1,'e'
        jrne    send
sending:
        btst    [%r4],5
        jrne    sending
        ld.uh   %r0,[%r5]               ; check 2: four bytes took 40 bits, give or take two
        xsub    %r0,%r0,38 * BIT
        xcmp    %r0,4 * BIT
        xjruge  finish
counting:
        ld.uh   %r0,[%r5]
        xcmp    %r0,40000
        jrult   counting
no_flag:
        btst    [%r6],2
        jreq    no_flag
        ld.w    %r0,F16TU0
        ld.b    [%r6],%r0
        sub     %r10,1
        jrne    round
        xcall   check_time
        xjp     pass
