; A firmware test passes by writing 0 to the exit port; any other code fails it.
;
; Run it from the Testing view. With coverage, the lines at `fail` show as never reached.

#define STACK_TOP 0x2000
#define EXIT      0x060008              ; semihosting: ends the run with the status written

        .code
        .word   boot

boot:
        xld.w   %r0,STACK_TOP
        ld.w    %sp,%r0
        xld.w   %r12,digits
        ld.w    %r13,9
        call    checksum
        xcmp    %r10,477                ; 49 + 50 + ... + 57
        jrne    fail
        ld.w    %r0,0
        xld.w   [EXIT],%r0
fail:
        ld.w    %r0,1
        xld.w   [EXIT],%r0

; Adds the %r13 bytes at %r12 into %r10.
checksum:
        ld.w    %r10,0
checksum_next:
        ld.ub   %r4,[%r12]+
        add     %r10,%r4
        sub     %r13,1
        jrne    checksum_next
        ret

        .data
digits:
        .ascii  "123456789"
