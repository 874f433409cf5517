; Keeps changing 1 MB of RAM, for ever, on the generic board.
        .word   boot
boot:
        add     %r0,1
        xld.w   %r1,0x100000
        xld.w   %r2,0x40000
store:
        ld.w    [%r1]+,%r0
        sub     %r2,1
        jrne    store
        jp      boot
