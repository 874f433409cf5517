; From reset to a CPU at 24 MHz, in the order that the P/ECE's own kernel takes.

#define CLOCKS_ON       0x27            ; CLG_PWR: prescaler and both oscillators on, CPU on OSC3
#define COUNT_AT_36_MHZ 17578           ; half way between the PLL's two rates

boot:
        xld.w   %r0,IRAM_END
        ld.w    %sp,%r0

; 1. Switch the watchdog off, and clear internal RAM.
        PUT_B   WDT_PROT,WRWD_MASK
        PUT_B   WDT_CTL,0
        ld.w    %r1,0
        ld.w    %r2,0
clear_iram:
        ld.w    [%r1]+,%r2
        cmp     %r1,%r0
        jrne    clear_iram

; 2. Mask all interrupts, move the trap table to RAM, set up the bus and slow the CPU.
        ld.w    %psr,%r2
        xld.w   [ITC_EN_KEY_P03],%r2    ; eight enable registers in two words
        xld.w   [ITC_EN_T16_45],%r2
        PUT_B   ITC_MODE,0x06           ; from here on, writing 0 clears a flag

        xld.w   %r1,TRAP_TABLE
        xld.w   %r2,unexpected_trap
fill_traps:
        ld.w    [%r1]+,%r2
        xcmp    %r1,TRAP_TABLE + 4 * VECTOR_COUNT
        jrne    fill_traps
        SET_VECTOR VECTOR_RESET,boot    ; a hot reset keeps the table where it is
        PUT_B   ITC_TTBR_PROT,0x59
        PUT_W   ITC_TTBR_LO,TRAP_TABLE

        PUT_H   BCU_AREA10_9,0x6012     ; flash: 2 waits
        PUT_H   BCU_AREA8_7,0x0024      ; USB: 4 waits
        PUT_H   BCU_AREA6_4,0x1112      ; SRAM: 2 waits
        PUT_H   BCU_CTL,SBUSST_MASK     ; byte strobes
        ld.w    %r12,3
        xcall   divide_cpu_clock

; 3. P07 selects the PLL's rate. Drive the level that its pull-up gives, so nothing changes.
        xld.ub  %r0,[P0_DATA]
        xand    %r0,%r0,P07D_MASK
        xld.b   [P0_DATA],%r0
        xbset   [P0_DIR],P0_SLOW_PLL
select_held:
        xbtst   [K5_DATA],K5_SELECT
        jreq    select_held

; 4. Measure the PLL against the 32.768 kHz crystal, and divide it down to 24 MHz.
        xcall   measure_clock
        xld.w   [clock_count],%r10
        ld.w    %r12,0
        xcmp    %r10,COUNT_AT_36_MHZ
        jrlt    rate_known
        ld.w    %r12,1
rate_known:
        xld.w   [pll_doubled],%r12
        xcall   divide_cpu_clock

; 5. Give the USB chip its 6 MHz from timer 4. The tick and the devices follow in main.
        CLOCK_AT_24_MHZ PSC_T16_4_CTL
        PUT_H   T16_4_CMPA,1
        PUT_H   T16_4_CMPB,3
        xbset   [P2_FUNC],P2_USB_CLOCK
        PUT_B   T16_4_CTL,PTM4_MASK | PRESET4_MASK | PRUN4_MASK
        xcall   main                    ; never returns

; Runs the CPU at the PLL's rate divided by 2^%r12. The timers keep the undivided clock.
divide_cpu_clock:
        PUT_B   CLG_PROT,0x96           ; the key allows one write
        sll     %r12,CLKDT_SHIFT
        xoor    %r12,%r12,CLOCKS_ON
        xld.b   [CLG_PWR],%r12
        ret

; Counts PLL/64 for half a period of the clock timer's 16 Hz tap: 11,719 at 24 MHz.
measure_clock:
        PUT_B   CTM_CTL,0
        PUT_B   CTM_CTL,TCRST_MASK
        PUT_B   CTM_INT,0xe3            ; no periodic interrupt, no alarm; clear both causes
        PUT_B   CTM_CTL,TCRUN_MASK

        PUT_B   PSC_T16_0_CTL,P16TON0_MASK | 4 ; divided by 64
        PUT_H   T16_0_CMPA,0xffff
        PUT_H   T16_0_CMPB,0xffff
        PUT_B   T16_0_CTL,PRESET0_MASK
        xld.w   %r5,CTM_DIV
        xld.w   %r6,T16_0_CTL
tap_low:
        btst    [%r5],3
        jreq    tap_low
        bset    [%r6],PRUN0_SHIFT
tap_high:
        btst    [%r5],3
        jrne    tap_high
        bclr    [%r6],PRUN0_SHIFT
        xld.uh  %r10,[T16_0_CNT]
        ret

unexpected_trap:
        jp      unexpected_trap
