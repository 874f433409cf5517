; The S6B0741 LCD controller, on serial channel 3, fed by high-speed DMA 0.
;
; The glass is turned, so each of the controller's pages is an upright strip, 8 pixels wide.
; screen holds the strips from left to right. A row of a strip is two bytes, the high bits of
; the grey levels and then the low bits, with the leftmost pixel in bit 0.

#define SET_PAGE        0xb0
#define SET_COLUMN_HIGH 0x10
#define SET_COLUMN_LOW  0x00
#define DISPLAY_ON      0xaf
#define LEFTMOST_PAGE   9               ; pages count down from here, and wrap

lcd_settings:
        .byte   0xab                    ; start the oscillator
        .byte   0x65, 0x25, 0x55, 0x2f  ; booster, regulator and bias; power circuits on
        .byte   0x81, 32                ; contrast
        .byte   0x90                    ; greys from 4 frames of 9 steps
        .byte   0x88, 0x00, 0x89, 0x00  ; white
        .byte   0x8a, 0x33, 0x8b, 0x33  ; light
        .byte   0x8c, 0x66, 0x8d, 0x66  ; dark
        .byte   0x8e, 0x99, 0x8f, 0x99  ; black
lcd_settings_end:

start_lcd:
        pushn   %r0
        xbset   [P2_DIR],P2_LCD_SELECT  ; both start low: selected, and in reset
        xbset   [P3_DIR],P3_LCD_RESET
        xbset   [P2_DIR],P2_LCD_DATA

        PUT_B   PSC_T8_45_CTL,P8TON5_MASK ; 8-bit timer 5: clock on, divided by 2
        LOAD_PERIOD 6                   ; two periods make a bit: 1 Mbps, the channel's limit
        xld.b   [T8_5_RLD],%r4
        PUT_B   T8_5_CTL,PTOUT5_MASK | PSET5_MASK | PTRUN5_MASK
        PUT_B   PORT_SIO3_FUNC,SSRDY3_MASK | SSCLK3_MASK | SSOUT3_MASK
        PUT_B   SIO3_IRDA,0
        PUT_B   SIO3_CTL,0              ; clock-synchronous master
        PUT_B   SIO3_CTL,TXEN3_MASK

; The transmitter reaches DMA 0 only by standing in for timer 4's comparison A, trigger 9.
        PUT_B   ITC_SHARE_T16,SIO3TS1_MASK
        PUT_B   HSDMA_TRIG01,9

        ld.w    %r12,2
        xcall   delay
        xbset   [P3_DATA],P3_LCD_RESET
        ld.w    %r12,2
        xcall   delay

        xld.w   %r0,lcd_settings
next_setting:
        ld.ub   %r12,[%r0]+
        xcall   send_command
        xcmp    %r0,lcd_settings_end
        jrne    next_setting

        xld.w   %r0,screen
        ld.w    %r4,0
clear_screen:
        ld.w    [%r0]+,%r4
        xcmp    %r0,screen + STRIPS * STRIP_BYTES
        jrne    clear_screen
        xcall   send_screen             ; the controller's RAM is arbitrary after power-on
        xld.w   %r12,DISPLAY_ON
        xcall   send_command
        popn    %r0
        ret

send_screen:
        pushn   %r1
        xld.w   %r0,screen
        ld.w    %r1,LEFTMOST_PAGE
next_strip:
        xand    %r12,%r1,STRIPS - 1
        xoor    %r12,%r12,SET_PAGE
        xcall   send_command
        ld.w    %r12,SET_COLUMN_HIGH
        xcall   send_command
        ld.w    %r12,SET_COLUMN_LOW
        xcall   send_command
        ld.w    %r12,%r0
        xcall   send_strip
        sub     %r1,1
        xadd    %r0,%r0,STRIP_BYTES
        xcmp    %r0,screen + STRIPS * STRIP_BYTES
        jrne    next_strip
        popn    %r1
        ret

; Sends the command in %r12.
send_command:
        xbclr   [P2_DATA],P2_LCD_DATA
        mirror  %r12,%r12               ; the channel sends bit 0 first; the LCD wants bit 7
        xld.b   [SIO3_TXD],%r12
        jp      wait_until_sent

; Sends the strip at %r12. The CPU writes one byte, and DMA another each time the buffer empties.
send_strip:
        xbset   [P2_DATA],P2_LCD_DATA
        PUT_W   HSDMA0_CNT,DMA_DUAL + STRIP_BYTES - 1
        xadd    %r4,%r12,DMA_BYTES_UP + 1
        xld.w   [HSDMA0_SRC_LO],%r4
        PUT_W   HSDMA0_DST_LO,SIO3_TXD
        PUT_B   HSDMA0_TF,1             ; drop the trigger that the last command left
        PUT_B   HSDMA0_EN,1
        ld.ub   %r4,[%r12]
        xld.b   [SIO3_TXD],%r4
        xld.w   %r5,HSDMA0_EN
dma_busy:
        btst    [%r5],HS0_EN_SHIFT
        jrne    dma_busy

; The data line may change only when the last bit has left.
wait_until_sent:
        xld.ub  %r4,[SIO3_STAT]
        xand    %r4,%r4,TEND3_MASK | TDBE3_MASK
        cmp     %r4,TDBE3_MASK
        jrne    wait_until_sent
        ret

; Exclusive-ors grey level %r10 into the rectangle at (%r12, %r13), %r14 wide and %r15 high.
; Doing it again rubs the rectangle out, and restores what lay beneath.
flip_rectangle:
        ld.w    %r11,%r10               ; a row's half-word for the leftmost pixel of a strip:
        srl     %r11,1                  ; the level's high bit in the first byte,
        and     %r10,1
        sll     %r10,8                  ; and its low bit in the second
        or      %r11,%r10
next_column:
        ld.w    %r5,%r12
        srl     %r5,3
        xld.w   %r4,STRIP_BYTES
        mltu.h  %r5,%r4
        ld.w    %r5,%alr
        add     %r5,%r13
        add     %r5,%r13
        xadd    %r5,%r5,screen          ; the column's top row
        xand    %r4,%r12,7
        ld.w    %r6,%r11
        sll     %r6,%r4                 ; its bits
        ld.w    %r7,%r15
next_pixel:
        ld.uh   %r4,[%r5]
        xor     %r4,%r6
        ld.h    [%r5]+,%r4
        sub     %r7,1
        jrne    next_pixel
        add     %r12,1
        sub     %r14,1
        jrne    next_column
        ret
