; HSDMA copies 4 KB in blocks, again and again, while a 48 kHz timer has IDMA move 96,000 samples.
#define PERIOD          1250
#define ITC_FLAG_DMA    0x040281
#define ITC_IDMA_REQ0   0x040290
#define ITC_IDMA_EN0    0x040294
#define HSDMA_SWTRIG    0x04029a
#define IDMA_BASE       0x048200
#define IDMA_EN         0x048205
#define HSDMA0_CNT      0x048220
#define HSDMA0_SRC      0x048224
#define HSDMA0_DST      0x048228
#define HSDMA0_EN       0x04822c
#define HSDMA0_TF       0x04822e
#define IDMA_TABLE      0x000400
#define SAMPLES         96000
#define STREAM_FROM     0x100000
#define STREAM_TO       0x140000
#define BLOCKS          64
#define BLOCK_UNITS     32              ; half-words; short enough for IDMA to miss no trigger
#define COPY_BYTES      4096
#define COPY_FROM       0x180000
#define COPY_TO         0x190000

        .word   boot
        .org    0xc00000 + 4 * 30
        .word   on_stream_end
#include "common.inc"

main:
        xld.w   %r1,STREAM_FROM
        xld.w   %r2,SAMPLES / 2
        xcall   fill
        xld.w   %r1,COPY_FROM
        xld.w   %r2,COPY_BYTES / 4
        xcall   fill

        xld.w   %r1,IDMA_TABLE
        xld.w   [IDMA_BASE],%r1
        xadd    %r1,%r1,12 * 7          ; the channel of timer 0's comparison B
        xld.w   %r0,SAMPLES
        ld.w    [%r1]+,%r0
        xld.w   %r0,0xf0000000 + STREAM_FROM ; interrupt at the end; half-words; counting up
        ld.w    [%r1]+,%r0
        xld.w   %r0,0x30000000 + STREAM_TO ; one a trigger; counting up
        ld.w    [%r1],%r0
        ld.w    %r0,F16TU0
        xld.b   [ITC_PRI_T16_01],%r0
        xld.b   [ITC_EN_T16_01],%r0
        xbset   [ITC_IDMA_REQ0],6
        xbset   [ITC_IDMA_EN0],6
        xbset   [IDMA_EN],0
        ld.w    %r10,0                  ; 1 once the stream has ended
        ld.w    %r11,0                  ; copies
        xld.w   %r4,HSDMA_SWTRIG
        xld.w   %r5,HSDMA0_TF
        ld.w    %r6,1
        ld.w    %r0,0x10
        ld.w    %psr,%r0
        xcall   start_timer

copy:
        add     %r11,1
        xld.w   [COPY_FROM + COPY_BYTES],%r11 ; in the last block, after the filled words
        xld.w   %r0,0x80000000 + (BLOCKS + 1) * 256 + BLOCK_UNITS
        xld.w   [HSDMA0_CNT],%r0
        xld.w   %r0,0x70000000 + COPY_FROM
        xld.w   [HSDMA0_SRC],%r0
        xld.w   %r0,0xb0000000 + COPY_TO ; a block a trigger; counting up
        xld.w   [HSDMA0_DST],%r0
        xld.b   [ITC_FLAG_DMA],%r6
        ld.h    [%r5],%r6
        xld.h   [HSDMA0_EN],%r6
        xld.w   %r2,BLOCKS + 1
block:
        ld.b    [%r4],%r6
pending:
        btst    [%r5],0
        jrne    pending
        sub     %r2,1
        jrne    block
copying:
        xbtst   [ITC_FLAG_DMA],0
        jreq    copying
        ld.w    %r14,2                  ; check 2: this copy's number has arrived
        xld.w   %r0,[COPY_TO + COPY_BYTES]
        cmp     %r0,%r11
        xjrne   finish
        cmp     %r10,0
        xjreq   copy

        ld.w    %r14,3
        xld.w   %r1,STREAM_TO
        xld.w   %r2,SAMPLES / 2
        call    verify
        ld.w    %r14,4
        xld.w   %r1,COPY_TO
        xld.w   %r2,COPY_BYTES / 4
        call    verify
        xjp     pass

; Stores %r2 words from %r1 on. Each is 0x10001 times the number still to go.
fill:
        xld.w   %r0,0x10001
        mltu.w  %r0,%r2
        ld.w    %r0,%alr
        ld.w    [%r1]+,%r0
        sub     %r2,1
        jrne    fill
        ret

verify:
        xld.w   %r0,0x10001
        mltu.w  %r0,%r2
        ld.w    %r0,%alr
        ld.w    %r3,[%r1]+
        cmp     %r3,%r0
        xjrne   finish
        sub     %r2,1
        jrne    verify
        ret

on_stream_end:
        pushn   %r14
        xcall   check_time
        xbclr   [T16_0_CTL],0
        ld.w    %r0,F16TU0
        xld.b   [ITC_FLAG_T16_01],%r0
        popn    %r14
        ld.w    %r10,1
        reti
