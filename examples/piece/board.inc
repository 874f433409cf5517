; How the P/ECE is wired, and macros that write a constant to a register.

#define TRAP_TABLE  0x000400
#define IRAM_END    0x002000
#define SRAM        0x100000
#define FLASH       0xc00000

#define WIDTH       128
#define HEIGHT      88
#define STRIP_BYTES 176                 ; 8 pixels across and 88 down, at two bits each
#define STRIPS      16

#define BLACK       3

; Bit numbers in the ports
#define P0_SLOW_PLL     7               ; 1: the PLL gives 24 MHz; 0: 48 MHz
#define P2_LCD_SELECT   0               ; active low
#define P2_LCD_DATA     1               ; 1: data; 0: a command
#define P2_SOUND        3
#define P2_USB_CLOCK    6
#define P3_MUTE         1
#define P3_LCD_RESET    3               ; active low
#define K5_SELECT       3

#define PAD_RIGHT   0x01
#define PAD_LEFT    0x02
#define PAD_UP      0x08
#define PAD_A       0x20
#define PAD_SELECT  0x40
#define PAD_START   0x80

#define FRAME_MS    25                  ; sending the screen takes 23 of them

#define BUFFER_MS       4
#define BUFFER_SAMPLES  128
#define BUFFER_BYTES    256
#define TONE_440_HZ     59055800        ; the phase step: hertz * 2^32 / 32000
#define TONE_880_HZ     118111601

; High-speed DMA takes its modes in the top bits of the count and address words.
#define DMA_DUAL        0x80000000      ; from one address to another
#define DMA_BYTES_UP    0x30000000
#define DMA_HALVES_UP   0x70000000

; PUT_B address,value writes a byte, PUT_H a half-word and PUT_W a word. They use %r4 and %r9.
#macro PUT_B $1,$2
        xld.w   %r4,$2
        xld.b   [$1],%r4
#endm

#macro PUT_H $1,$2
        xld.w   %r4,$2
        xld.h   [$1],%r4
#endm

#macro PUT_W $1,$2
        xld.w   %r4,$2
        xld.w   [$1],%r4
#endm

; Points a vector at a handler.
#macro SET_VECTOR $1,$2
        PUT_W   TRAP_TABLE + 4 * $1,$2
#endm

; Loads %r4 with the comparison or reload value for a period, given in counts with the PLL at 24 MHz.
#macro LOAD_PERIOD $1
        xld.w   %r4,$1
        xld.w   %r9,[pll_doubled]
        sll     %r4,%r9
        sub     %r4,1
#endm

; Gives a 16-bit timer a 24 MHz clock, whichever rate the PLL has.
#macro CLOCK_AT_24_MHZ $1
        xld.w   %r4,[pll_doubled]       ; code 0 divides by 1, and code 1 by 2
        or      %r4,0b1000              ; clock on
        xld.b   [$1],%r4
#endm
