; Everything in RAM. Internal RAM is cleared at boot.

        .org    0x1000
        .lcomm  clock_count, 4          ; counts of PLL/64 in 1/32 s
        .lcomm  pll_doubled, 4          ; 1 if that showed 48 MHz
        .lcomm  milliseconds, 4         ; counted by the NMI
        .lcomm  ticks, 4                ; counted by vector 30
        .lcomm  frame_tick, 4           ; when the next frame is due

        .lcomm  paddle_x, 4
        .lcomm  ball_x, 4
        .lcomm  ball_y, 4
        .lcomm  ball_dx, 4
        .lcomm  ball_dy, 4              ; 0 while the ball rests on the paddle
        .lcomm  bricks, 4               ; a bit for each that stands, row by row

        .lcomm  tone_step, 4
        .lcomm  tone_ms, 4              ; how much of the tone is left
        .lcomm  tone_phase, 4
        .lcomm  next_buffer, 4          ; 0 or BUFFER_BYTES: the one that plays next
        .lcomm  sound_buffers, 2 * BUFFER_BYTES

        .org    SRAM
        .lcomm  screen, STRIPS * STRIP_BYTES
