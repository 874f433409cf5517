; The rules. Positions are top left corners in pixels, and speeds are pixels a frame.

#define PADDLE_WIDTH    24
#define PADDLE_HEIGHT   3
#define PADDLE_Y        82
#define PADDLE_SPEED    2
#define BALL_SIZE       4
#define BALL_SPEED      1
#define BOUNCE_MS       48

; The wall is 4 rows of 8 cells, each 16 by 8 pixels.
#define WALL_Y          8
#define WALL_HEIGHT     32

new_game:
        xld.w   %r4,[ticks]
        xld.w   [frame_tick],%r4
        PUT_W   paddle_x,(WIDTH - PADDLE_WIDTH) / 2
        xcall   build_wall
        xcall   rest_ball

; Draws the paddle and the ball, or rubs them out.
flip_sprites:
        xld.w   %r12,[paddle_x]
        xld.w   %r13,PADDLE_Y
        ld.w    %r14,PADDLE_WIDTH
        ld.w    %r15,PADDLE_HEIGHT
        ld.w    %r10,BLACK
        xcall   flip_rectangle
        xld.w   %r12,[ball_x]
        xld.w   %r13,[ball_y]
        ld.w    %r14,BALL_SIZE
        ld.w    %r15,BALL_SIZE
        ld.w    %r10,BLACK
        xjp     flip_rectangle

build_wall:
        pushn   %r0
        PUT_W   bricks,-1
        ld.w    %r0,31
next_brick:
        ld.w    %r12,%r0
        xcall   flip_brick
        sub     %r0,1
        jrge    next_brick
        popn    %r0
        ret

row_greys:
        .byte   3, 2, 2, 1

; Draws brick number %r12, or rubs it out.
flip_brick:
        ld.w    %r13,%r12
        srl     %r13,3                  ; the row
        xadd    %r4,%r13,row_greys
        ld.ub   %r10,[%r4]
        sll     %r13,3
        add     %r13,WALL_Y + 1
        and     %r12,7
        sll     %r12,4
        add     %r12,1
        ld.w    %r14,14
        ld.w    %r15,6
        xjp     flip_rectangle

; %r12 holds the pad.
move_paddle:
        xld.w   %r5,[paddle_x]
        xand    %r4,%r12,PAD_RIGHT
        jreq    not_right
        add     %r5,PADDLE_SPEED
not_right:
        xand    %r4,%r12,PAD_LEFT
        jreq    not_left
        sub     %r5,PADDLE_SPEED
not_left:
        xcmp    %r5,WIDTH - PADDLE_WIDTH
        jrugt   paddle_moved            ; unsigned, so this catches both edges
        xld.w   [paddle_x],%r5
paddle_moved:
        ret

; Puts the ball on the middle of the paddle.
rest_ball:
        xld.w   %r4,[paddle_x]
        add     %r4,(PADDLE_WIDTH - BALL_SIZE) / 2
        xld.w   [ball_x],%r4
        PUT_W   ball_y,PADDLE_Y - BALL_SIZE
        PUT_W   ball_dy,0
        ret

; %r12 holds the pad.
move_ball:
        xld.w   %r4,[ball_dy]
        cmp     %r4,0
        jrne    fly
        xand    %r4,%r12,PAD_UP | PAD_START
        jreq    rest_ball
        PUT_W   ball_dx,BALL_SPEED
        PUT_W   ball_dy,-BALL_SPEED
        xld.w   %r4,[bricks]
        cmp     %r4,0
        xjreq   build_wall
        ret

fly:
        xld.w   %r5,[ball_x]
        xld.w   %r4,[ball_dx]
        add     %r5,%r4
        xcmp    %r5,WIDTH - BALL_SIZE
        xjrugt  bounce_sideways
        xld.w   [ball_x],%r5

        xld.w   %r6,[ball_y]
        xld.w   %r4,[ball_dy]
        add     %r6,%r4
        cmp     %r6,0
        xjrlt   bounce_vertically       ; off the ceiling
        xcmp    %r6,HEIGHT - BALL_SIZE
        xjrgt   rest_ball               ; missed
        xcmp    %r6,PADDLE_Y - BALL_SIZE + 1
        jrne    check_wall
        xld.w   %r7,[paddle_x]
        xadd    %r4,%r5,BALL_SIZE - 1
        sub     %r4,%r7
        xcmp    %r4,PADDLE_WIDTH + BALL_SIZE - 1
        xjrult  bounce_vertically       ; off the paddle

check_wall:
        xld.w   [ball_y],%r6
        xsub    %r12,%r6,WALL_Y - BALL_SIZE / 2
        xcmp    %r12,WALL_HEIGHT
        jruge   no_brick
        and     %r12,0x18               ; 8 times the row that the ball's centre is in
        add     %r5,BALL_SIZE / 2
        srl     %r5,4
        add     %r12,%r5                ; the brick's number
        ld.w    %r5,1
        ld.w    %r4,%r12
        xsll    %r5,%r4
        xld.w   %r6,[bricks]
        and     %r5,%r6
        jrne    break_brick
no_brick:
        ret

break_brick:
        xor     %r6,%r5
        xld.w   [bricks],%r6
        xcall   flip_brick
bounce_vertically:
        xld.w   %r5,ball_dy
        jp      bounce
bounce_sideways:
        xld.w   %r5,ball_dx
bounce:
        ld.w    %r4,[%r5]
        not     %r4,%r4
        add     %r4,1
        ld.w    [%r5],%r4
        xld.w   %r12,TONE_880_HZ
        xld.w   %r13,BOUNCE_MS
        xjp     play_tone
