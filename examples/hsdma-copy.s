; Copies a message from ROM to RAM with high-speed DMA channel 0, then prints the copy.
;
; Step over the store to HSDMA_SWTRIG and watch copy: the CPU waits while DMA has the bus.

#include <s1c33.h>

#define HSDMA0_CNT  0x048220            ; as a word: the count, and the address mode
#define HSDMA0_SRC  0x048224            ; as a word: the address, and how it changes
#define HSDMA0_DST  0x048228
#define PRINT       0x060002            ; semihosting: prints the string at the address written
#define EXIT        0x060008            ; semihosting: ends the run with the status written

#define LENGTH      18                  ; with the zero byte

        .lcomm  copy, LENGTH

        .code
        .word   boot                    ; vector 0: reset

boot:
        ld.w    %r0,0
        xld.h   [HSDMA0_EN],%r0         ; a channel is set up while it is disabled
        xld.b   [HSDMA_TRIG01],%r0      ; triggered by software

        xld.w   %r0,0x80000000 + LENGTH / 2 ; dual address: memory to memory
        xld.w   [HSDMA0_CNT],%r0
        xld.w   %r0,0x70000000 + message ; half-words; the source counts up
        xld.w   [HSDMA0_SRC],%r0
        xld.w   %r0,0x70000000 + copy   ; all on one trigger; the destination counts up
        xld.w   [HSDMA0_DST],%r0

        ld.w    %r0,1
        xld.b   [ITC_FLAG_DMA],%r0      ; a 1 clears FHDM0
        xld.h   [HSDMA0_TF],%r0         ; drop any earlier trigger, which would start the channel
        xld.h   [HSDMA0_EN],%r0
        xld.b   [HSDMA_SWTRIG],%r0      ; go
wait:
        xbtst   [ITC_FLAG_DMA],0        ; FHDM0: the count has reached 0
        jreq    wait

        xld.w   %r0,copy
        xld.w   %r1,PRINT
        ld.h    [%r1]+,%r0              ; the low half of the address, then the high half
        xsrl    %r0,16
        ld.h    [%r1],%r0
        ld.w    %r0,0
        xld.w   [EXIT],%r0

        .data
        .align  1
message:
        .ascii  "Copied by HSDMA.\n\0"
