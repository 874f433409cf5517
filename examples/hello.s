; Prints a greeting in the Debug Console, through a subroutine.
;
; Click left of a line number to set a breakpoint, then press F5.
; F10 steps over a call, F11 steps into it and Shift+F11 steps out again.

#define STACK_TOP 0x2000                ; the end of the 8 KB of internal RAM
#define CONSOLE   0x060000              ; semihosting: prints the byte written
#define EXIT      0x060008              ; semihosting: ends the run with the status written

        .code
        .word   boot                    ; the reset vector, at 0xc00000

boot:
        xld.w   %r0,STACK_TOP           ; an x instruction gains the ext prefixes that it needs
        ld.w    %sp,%r0
        xld.w   %r12,greeting           ; arguments go in %r12 to %r15
        call    print
        ld.w    %r0,0
        xld.w   [EXIT],%r0

; Prints the string at %r12, up to its zero byte.
print:
        xld.w   %r4,CONSOLE
print_next:
        ld.ub   %r5,[%r12]+             ; load a byte and advance
        cmp     %r5,0
        jreq    print_done
        ld.b    [%r4],%r5
        jp      print_next
print_done:
        ret

        .data
greeting:
        .ascii  "Hello, S1C33!\n"
        .byte   0
