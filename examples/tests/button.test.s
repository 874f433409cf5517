; A test with input: button.test.stimulus.json, found by its name, presses and releases K50.
;
; Without the press it would wait until the cycle limit, and fail there.

#include <s1c33.h>

#define EXIT 0x060008                   ; semihosting: ends the run with the status written

        .code
        .word   boot

boot:
        xbtst   [K5_DATA],0             ; the pin is pulled up until the press
        jrne    boot
held:
        xbtst   [K5_DATA],0
        jreq    held
        ld.w    %r0,0
        xld.w   [EXIT],%r0
