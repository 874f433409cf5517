; Counts down from 3 through a system call: "int 0" enters the handler in vector 12.
;
; Set a breakpoint in put_digit and press F5. Call Stack shows the trap and the
; code that it interrupted.

#define STACK_TOP 0x2000                ; the end of the 8 KB of internal RAM
#define CONSOLE   0x060000              ; semihosting: prints the byte written
#define EXIT      0x060008              ; semihosting: ends the run with the status written

        .code
        .word   boot                    ; vector 0: reset
        .space  44                      ; vectors 1 to 11 are not used here
        .word   put_digit               ; vector 12: software exception 0

boot:
        xld.w   %r0,STACK_TOP           ; a trap pushes the PC and PSR, so set the stack first
        ld.w    %sp,%r0
        ld.w    %r12,3
count_down:
        int     0
        sub     %r12,1
        jrne    count_down
        xld.w   [EXIT],%r12

; Prints the digit in %r12 on a line of its own.
put_digit:
        pushn   %r1                     ; save %r0 and %r1
        xld.w   %r1,CONSOLE
        xadd    %r0,%r12,'0'
        ld.b    [%r1],%r0
        ld.w    %r0,'\n'
        ld.b    [%r1],%r0
        popn    %r1
        reti                            ; restores the PSR, flags included
