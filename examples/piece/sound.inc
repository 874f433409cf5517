; Sound: timer 1 makes 32 kHz PWM, and high-speed DMA 1 gives it a new width each period.
; One buffer plays while the other is filled.

#define SILENCE     750                 ; of 1500 half clocks in a period
#define SOUND_LEVEL 7
#define PSR_MIXING  0x510               ; interrupts on, above level 5

start_sound:
        xcall   mix_next_buffer
        SET_VECTOR VECTOR_HDM1,on_buffer_played
        PUT_B   ITC_PRI_HSDMA01,SOUND_LEVEL << PHSD1L_SHIFT
        PUT_B   ITC_FLAG_DMA,0
        PUT_B   ITC_EN_DMA,EHDM1_MASK
        xld.ub  %r4,[HSDMA_TRIG01]
        xoor    %r4,%r4,6 << HSD1S_SHIFT ; triggered by timer 1's comparison B
        xld.b   [HSDMA_TRIG01],%r4
        PUT_W   HSDMA1_DST_LO,T16_1_CMPA
        xcall   play_next_buffer
        xcall   mix_next_buffer

        CLOCK_AT_24_MHZ PSC_T16_1_CTL
        PUT_B   T16_1_CTL,0x70          ; fine mode, buffered comparisons, inverted output
        PUT_H   T16_1_CMPA,SILENCE
        PUT_H   T16_1_CMPB,749
        xbset   [P2_FUNC],P2_SOUND
        PUT_B   T16_1_CTL,0x77          ; and output on, preset, run
        xbset   [P3_DIR],P3_MUTE        ; low: the amplifier is on
        ret

; Plays phase step %r12 for %r13 milliseconds, in place of any other tone.
play_tone:
        xld.w   [tone_step],%r12
        xld.w   [tone_ms],%r13
        ret

; Vector 23. The next sample is due in 31 microseconds, so restarting the channel comes first.
on_buffer_played:
        pushn   %r9
        call    play_next_buffer
        PUT_B   ITC_FLAG_DMA,0          ; no other flag in this register is in use
        xld.w   %r4,PSR_MIXING          ; mixing is slow: let the tick in
        ld.w    %psr,%r4
        call    mix_next_buffer
        popn    %r9
        reti

play_next_buffer:
        PUT_W   HSDMA1_CNT,DMA_DUAL + BUFFER_SAMPLES
        xld.w   %r5,[next_buffer]
        xadd    %r4,%r5,DMA_HALVES_UP + sound_buffers
        xld.w   [HSDMA1_SRC_LO],%r4
        PUT_B   HSDMA1_TF,1
        PUT_B   HSDMA1_EN,1
        xxor    %r5,%r5,BUFFER_BYTES
        xld.w   [next_buffer],%r5
        ret

; Fills the buffer that is not playing with a triangle wave, or with silence. Uses only %r4 to %r9.
mix_next_buffer:
        xld.w   %r5,[next_buffer]
        xadd    %r5,%r5,sound_buffers
        xadd    %r6,%r5,BUFFER_BYTES    ; its end
        xld.w   %r7,[tone_phase]
        xld.w   %r8,[tone_step]
        xld.w   %r4,[tone_ms]
        sub     %r4,BUFFER_MS
        jrge    tone_goes_on
        ld.w    %r4,0
        ld.w    %r8,0                   ; stand still,
        xld.w   %r7,0x40000000          ; half way up the slope
tone_goes_on:
        xld.w   [tone_ms],%r4
next_sample:
        add     %r7,%r8
        ld.w    %r4,%r7
        cmp     %r4,0
        jrge    rising
        not     %r4,%r4
rising:
        xsrl    %r4,22                  ; 0 to 511
        xadd    %r4,%r4,SILENCE - 256
        ld.h    [%r5]+,%r4
        cmp     %r5,%r6
        jrne    next_sample
        xld.w   [tone_phase],%r7
        ret
