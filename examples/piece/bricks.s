; Bricks: a game for the Aquaplus P/ECE that runs on the bare board, with no kernel.
;
; Run "S1C33: Show Board" to play. Left and Right move the paddle, Up or Start serves,
; A sounds a tone, and Select prints the clock measurement and the tick counts, and ends.
;
; Subroutines take arguments from %r12 up, answer in %r10, and keep only %r0 to %r3.

#include <s1c33.h>
#include "board.inc"
#include "variables.inc"

        .code
        .org    FLASH
        .word   boot                    ; the reset vector

; No call names these, so the debugger would not otherwise know them as functions.
        .global on_nmi, on_tick, on_buffer_played, unexpected_trap, report_and_exit

#include "boot.inc"
#include "tick.inc"
#include "lcd.inc"
#include "sound.inc"
#include "game.inc"
#include "report.inc"

main:
        xcall   start_tick
        xcall   start_lcd
        xcall   start_sound
        xcall   new_game

next_frame:
        xcall   wait_for_frame
        xcall   read_pad
        ld.w    %r0,%r10                ; the buttons that are down
        xand    %r4,%r0,PAD_SELECT
        xjrne   report_and_exit

        xcall   flip_sprites            ; rub out the paddle and the ball
        ld.w    %r12,%r0
        xcall   move_paddle
        ld.w    %r12,%r0
        xcall   move_ball
        xcall   flip_sprites            ; draw them where they are now

        xand    %r4,%r0,PAD_A
        jreq    show
        xld.w   %r12,TONE_440_HZ
        xld.w   %r13,FRAME_MS + 2 * BUFFER_MS ; lasts until the next frame renews it
        xcall   play_tone
show:
        xcall   send_screen
        xjp     next_frame

; Gives the buttons that are down, as PAD_ bits. A pressed button pulls its pin low.
read_pad:
        xld.ub  %r10,[K6_DATA]
        xand    %r10,%r10,0x3f
        xld.ub  %r4,[K5_DATA]
        xand    %r4,%r4,K53D_MASK | K54D_MASK
        sll     %r4,3
        or      %r10,%r4
        xxor    %r10,%r10,0xff
        ret
