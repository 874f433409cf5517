; Samples AD0 once a millisecond with no work for the CPU: a timer starts each conversion,
; and IDMA stores each result. One interrupt comes after the last. Then the samples are printed.
;
; The voltages are in adc-idma.stimulus.json. Watch samples and idma_table fill and count down.

#include <s1c33.h>

#define STACK_TOP   0x2000
#define ADC_DATA    0x040240
#define IDMA_BASE   0x048200
#define CONSOLE     0x060000            ; semihosting: prints the byte written
#define EXIT        0x060008            ; semihosting: ends the run with the status written

#define COUNT       4
#define ADC_CHANNEL 27                  ; the IDMA channel that the converter starts

        .lcomm  idma_table, 12 * 28     ; three words a channel, in RAM: IDMA writes them back
        .lcomm  samples, 2 * COUNT

        .code
        .word   boot                    ; vector 0: reset
        .org    0xc00000 + 4 * 64
        .word   on_samples              ; vector 64: A/D conversion end

boot:
        xld.w   %r0,STACK_TOP
        ld.w    %sp,%r0

        xld.w   %r1,idma_table
        xld.w   [IDMA_BASE],%r1         ; as one word, and while IDMA is disabled
        xadd    %r1,%r1,12 * ADC_CHANNEL
        ld.w    %r0,COUNT               ; no link to another channel
        ld.w    [%r1]+,%r0
        xld.w   %r0,0xc0000000 + ADC_DATA ; interrupt at the end; half-words; a fixed source
        ld.w    [%r1]+,%r0
        xld.w   %r0,0x30000000 + samples ; one transfer a trigger; the destination counts up
        ld.w    [%r1],%r0

        xld.w   %r0,0x40                ; level 4
        xld.b   [ITC_PRI_SIO1_ADC],%r0
        ld.w    %r0,0x01                ; FADE and EADE
        xld.b   [ITC_FLAG_P47_CTM_ADC],%r0 ; a 1 clears a flag
        xld.b   [ITC_EN_P47_CTM_ADC],%r0
        ld.w    %r0,0x04                ; RADE and DEADE: the factor goes to IDMA first
        xld.b   [ITC_IDMA_REQ3],%r0
        xld.b   [ITC_IDMA_EN3],%r0
        xbset   [IDMA_EN],0

        xbset   [K6_FUNC],0             ; K60 becomes AD0
        ld.w    %r0,0b1011              ; clock on, 20 MHz divided by 16: 1.25 MHz
        xld.b   [PSC_ADC_CTL],%r0       ; the converter needs its clock before its settings
        xld.b   [PSC_T16_0_CTL],%r0
        ld.w    %r0,0                   ; from channel 0 to channel 0
        xld.b   [ADC_CHAN],%r0
        ld.w    %r0,0b01000             ; one pass at each comparison B of 16-bit timer 0
        xld.b   [ADC_TRIG],%r0
        xbset   [ADC_CTL],2             ; ADE: accept triggers

        xld.w   %r0,1249                ; 1250 counts make a millisecond
        xld.h   [T16_0_CMPB],%r0
        xld.h   [T16_0_CMPA],%r0
        xbset   [T16_0_CTL],1           ; PRESET0: clear the counter
        xbset   [T16_0_CTL],0           ; PRUN0: run

        ld.w    %r10,0                  ; the handler sets this
        ld.w    %r0,0x10                ; IE: accept interrupts
        ld.w    %psr,%r0
wait:
        cmp     %r10,0                  ; no halt here: the manual forbids DMA in HALT mode
        jreq    wait

        xld.w   %r1,samples
        ld.w    %r2,COUNT
print_next:
        ld.uh   %r12,[%r1]+
        call    print_hex
        sub     %r2,1
        jrne    print_next
        xld.w   [EXIT],%r2

on_samples:
        pushn   %r9                     ; %r0 to %r9: an absolute address goes through %r9
        xbclr   [T16_0_CTL],0           ; stop the timer
        xbclr   [ADC_CTL],2             ; and the converter, which draws current
        ld.w    %r0,0x01
        xld.b   [ITC_FLAG_P47_CTM_ADC],%r0
        ld.w    %r10,1
        popn    %r9
        reti

; Prints %r12 as three hexadecimal digits on a line.
print_hex:
        ld.w    %r4,8                   ; the position of the digit
next_digit:
        ld.w    %r5,%r12
        srl     %r5,%r4
        and     %r5,0xf
        xld.w   %r6,digits
        add     %r6,%r5
        ld.ub   %r5,[%r6]
        xld.b   [CONSOLE],%r5
        sub     %r4,4
        jrge    next_digit
        ld.w    %r5,'\n'
        xld.b   [CONSOLE],%r5
        ret

        .data
digits:
        .ascii  "0123456789abcdef"
