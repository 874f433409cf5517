; Prints what the firmware has counted, through ports that exist only in emulation.

#define CONSOLE     0x060000            ; prints the byte written
#define PRINT       0x060002            ; prints the string at the address written
#define EXIT        0x060008            ; ends the run with the status written

#macro REPORT $1,$2
        PUT_W   PRINT,$1
        xld.w   %r12,[$2]
        xcall   print_number
#endm

report_and_exit:
        PUT_B   T16_0_CTL,0             ; no more ticks, so that both counts are of one moment
        REPORT  clock_text,clock_count
        REPORT  nmi_text,milliseconds
        REPORT  tick_text,ticks
        PUT_W   EXIT,0
finished:
        jp      finished

; Prints %r12 in decimal, and ends the line.
print_number:
        xld.w   %r5,powers_of_ten
skip_zero:
        ld.w    %r6,[%r5]+
        cmp     %r6,1
        jreq    next_digit
        cmp     %r12,%r6
        jrult   skip_zero
next_digit:
        xld.w   %r4,'0' - 1
count_digit:
        add     %r4,1
        sub     %r12,%r6
        jruge   count_digit
        add     %r12,%r6
        xld.b   [CONSOLE],%r4
        ld.w    %r6,[%r5]+
        cmp     %r6,0
        jrne    next_digit
        PUT_B   CONSOLE,'\n'
        ret

powers_of_ten:
        .word   1000000000, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1, 0
clock_text:
        .ascii  "Clock count: \0"
nmi_text:
        .ascii  "NMIs: \0"
tick_text:
        .ascii  "Ticks: \0"
