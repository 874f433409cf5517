; Echoes serial channel 0 in capitals, from the receive interrupt, up to a full stop.
;
; The launch configuration types the text in serial-echo.stimulus.json. In a terminal,
; channel 0 is the console:  echo "hello." | s1c33 run serial-echo.s

#include <s1c33.h>

#define STACK_TOP   0x2000
#define EXIT        0x060008            ; semihosting: ends the run with the status written

        .code
        .word   boot                    ; vector 0: reset
        .org    0xc00000 + 4 * 57
        .word   on_receive              ; vector 57: channel 0, receive buffer full

boot:
        xld.w   %r0,STACK_TOP
        ld.w    %sp,%r0

        ld.w    %r0,0b0011              ; P00 becomes SIN0, and P01 SOUT0
        xld.b   [P0_FUNC],%r0
        ld.w    %r0,0                   ; no IrDA, 16 clocks a bit; undefined until written
        xld.b   [SIO0_IRDA],%r0
        ld.w    %r0,0b0011              ; asynchronous, 8 bits, no parity, 1 stop bit
        xld.b   [SIO0_CTL],%r0

; 8-bit timer 2 is the channel's clock: 10 MHz / (2 * 33 * 16) = 9470 bps.
        ld.w    %r0,0b1000              ; clock on, 20 MHz divided by 2
        xld.b   [PSC_T8_23_CTL],%r0
        xld.w   %r0,32
        xld.b   [T8_2_RLD],%r0
        xbset   [T8_2_CTL],1            ; PSET2: load the counter
        ld.w    %r0,0b0101              ; PTOUT2 and PTRUN2: output on, run
        xld.b   [T8_2_CTL],%r0

        xld.w   %r0,0x40                ; level 4
        xld.b   [ITC_PRI_T8_SIO0],%r0
        ld.w    %r0,FSRX0_MASK
        xld.b   [ITC_FLAG_SIO],%r0      ; a 1 clears a flag
        xld.b   [ITC_EN_SIO],%r0
        ld.w    %r0,0x10                ; IE: accept interrupts
        ld.w    %psr,%r0

        xld.w   %r0,0xc3                ; TXEN0 and RXEN0, only now that the format is set
        xld.b   [SIO0_CTL],%r0
idle:
        halt
        jp      idle

on_receive:
        pushn   %r9                     ; %r0 to %r9: an absolute address goes through %r9
        ld.w    %r0,FSRX0_MASK          ; clear the flag first, so that the next byte's is kept
        xld.b   [ITC_FLAG_SIO],%r0
        xld.ub  %r0,[SIO0_RXD]
        xsub    %r1,%r0,'a'
        cmp     %r1,26
        jruge   send
        sub     %r0,32                  ; a to z become A to Z
send:
        call    wait_for_buffer
        xld.b   [SIO0_TXD],%r0
        xcmp    %r0,'.'
        jreq    finish
        popn    %r9
        reti

finish:
        call    wait_for_buffer
drain:
        xbtst   [SIO0_STAT],5           ; TEND0 is 1 while the last byte is on the wire
        jrne    drain
        ld.w    %r0,0
        xld.w   [EXIT],%r0

wait_for_buffer:
        xbtst   [SIO0_STAT],1           ; TDBE0: the transmit buffer is empty
        jreq    wait_for_buffer
        ret
