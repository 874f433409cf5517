; An exercise: this program has a bug. It should print "Balance: 7", and prints
; "Balance: 0", though no line seems to change the balance. Who wrote it?
;
; 1. Set a breakpoint on the line marked "wrong by now", and press F5.
; 2. In Variables, open Globals: balance is 0.
; 3. Right-click balance and choose Break on Value Change.
; 4. Press Reverse on the debug toolbar. The machine runs backwards and
;    stops on the instruction that last wrote balance, before its write.
; 5. Call Stack shows who called, and %r12 where the store is about to go.
;    Step Back to see how it came to that.
;
; The answer is at the end of the file. Mend the program and press Restart.

#define STACK_TOP 0x2000                ; the end of the 8 KB of internal RAM
#define CONSOLE   0x060000              ; semihosting: prints the byte written
#define EXIT      0x060008              ; semihosting: ends the run with the status written
#define SAMPLES   8

        .code
        .word   boot                    ; vector 0: reset

boot:
        xld.w   %r0,STACK_TOP
        ld.w    %sp,%r0
        ld.w    %r0,7
        xld.w   [balance],%r0           ; the opening balance
        xld.w   %r12,samples
        ld.w    %r13,SAMPLES
        call    clear_words
        xld.w   %r12,caption
        call    put_text
        xld.w   %r0,[balance]           ; wrong by now
        xadd    %r0,%r0,'0'
        xld.b   [CONSOLE],%r0
        ld.w    %r0,'\n'
        xld.b   [CONSOLE],%r0
        ld.w    %r0,0
        xld.w   [EXIT],%r0

; Clears %r13 words from the address in %r12.
clear_words:
        ld.w    %r4,0
next_word:
        ld.w    [%r12]+,%r4
        sub     %r13,1
        jrge    next_word
        ret

; Prints the text at %r12, up to its zero byte.
put_text:
        ld.ub   %r4,[%r12]+
        cmp     %r4,0
        jreq    text_done
        xld.b   [CONSOLE],%r4
        jp      put_text
text_done:
        ret

caption:
        .ascii  "Balance: \0"

        .comm   samples 32
        .comm   balance 4

; The answer: clear_words goes round once too often, and its ninth word is
; balance, which follows samples. Its jrge should be jrgt.
