; Sends for ever on serial channel 0, at 625,000 baud.
#define PSC_T8_23_CTL   0x04014e
#define T8_2_CTL        0x040168
#define T8_2_RLD        0x040169
#define SIO0_TXD        0x0401e0
#define SIO0_STAT       0x0401e2
#define SIO0_CTL        0x0401e3
#define SIO0_IRDA       0x0401e4
#define PSC_T8_03_SEL   0x040146
#define P0_FUNC         0x0402d0

        .word   boot
boot:
        ld.w    %r0,0b0011
        xld.b   [P0_FUNC],%r0
        xld.b   [SIO0_CTL],%r0          ; asynchronous, 10 bits a byte
        ld.w    %r0,0
        xld.b   [SIO0_IRDA],%r0
        xld.b   [T8_2_RLD],%r0
        xbset   [PSC_T8_03_SEL],2       ; timer 2 counts undivided clocks
        xbset   [PSC_T8_23_CTL],3
        xbset   [T8_2_CTL],1
        ld.w    %r0,0b0101
        xld.b   [T8_2_CTL],%r0
        xbset   [SIO0_CTL],7
        xld.w   %r4,SIO0_STAT
        xld.w   %r1,'U'                 ; an edge at every bit
send:
        xld.b   [SIO0_TXD],%r1
buffer_full:
        btst    [%r4],1
        jreq    buffer_full
        jp      send
