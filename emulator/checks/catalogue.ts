import { ADC_CHECKS } from './adc-checks';
import { BUS_CHECKS } from './bus-checks';
import type { Check } from './checks';
import { CLOCK_CHECKS } from './clock-checks';
import { CLOCK_TIMER_CHECKS } from './clock-timer-checks';
import { CPU_CHECKS } from './cpu-checks';
import { DMA_CHECKS } from './dma-checks';
import { INTERRUPT_CHECKS } from './interrupt-checks';
import { SERIAL_CHECKS } from './serial-checks';
import { TIMER_CHECKS } from './timer-checks';

export const CHECKS_BY_TOPIC: Readonly<Record<string, Readonly<Record<string, Check>>>> = {
  CPU: CPU_CHECKS,
  Bus: BUS_CHECKS,
  Interrupts: INTERRUPT_CHECKS,
  'Clocks and standby': CLOCK_CHECKS,
  'Timers and watchdog': TIMER_CHECKS,
  'Clock timer': CLOCK_TIMER_CHECKS,
  Serial: SERIAL_CHECKS,
  'A/D converter': ADC_CHECKS,
  DMA: DMA_CHECKS,
};

export const ALL_CHECKS: readonly Check[] = Object.values(CHECKS_BY_TOPIC).flatMap((checks) =>
  Object.values(checks),
);
