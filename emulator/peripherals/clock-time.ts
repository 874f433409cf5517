// The arithmetic of the clock timer's counters. A tick is one period of its 256 Hz input.

export interface ClockTime {
  readonly divider: number;
  readonly second: number;
  readonly minute: number;
  readonly hour: number;
  readonly day: number;
}

/** The values to wait for; undefined for a counter that is not compared. */
export interface AlarmTime {
  readonly minute?: number;
  readonly hour?: number;
  readonly day?: number;
}

const TICKS_PER_SECOND = 256;
const TICKS_PER_MINUTE = 60 * TICKS_PER_SECOND;
/** The periods of the 32, 8, 2 and 1 Hz signals and of the minute, in the order of TCISE. */
const PERIODS = [8, 32, 128, TICKS_PER_SECOND, TICKS_PER_MINUTE];
const [MINUTELY, HOURLY, DAILY] = [4, 5, 6];
const ALARM_DAYS = 32;
/** An alarm that can match does so within its cycle of days, after at most a day lost to bad presets. */
const ALARM_HORIZON_MINUTES = (ALARM_DAYS + 2) * 24 * 60;

// A preset beyond the range counts on to the field's width and wraps with no carry, as a negative number would.
const signedMinute = (minute: number): number => (minute < 60 ? minute : minute - 64);
const signedHour = (hour: number): number => (hour < 24 ? hour : hour - 32);

const ticksIntoMinute = ({ second, divider }: ClockTime): number => second * TICKS_PER_SECOND + divider;
const minutesToHour = ({ minute }: ClockTime): number => 60 - signedMinute(minute);
const minutesToDay = (time: ClockTime): number => minutesToHour(time) + 60 * (23 - signedHour(time.hour));
const ticksToMinute = (time: ClockTime, minutes: number): number =>
  minutes * TICKS_PER_MINUTE - ticksIntoMinute(time);

export function timeAfter(time: ClockTime, ticks: number): ClockTime {
  const total = ticksIntoMinute(time) + ticks;
  const minutes = signedMinute(time.minute) + Math.floor(total / TICKS_PER_MINUTE);
  const hours = signedHour(time.hour) + Math.max(0, Math.floor(minutes / 60));
  return {
    divider: total % TICKS_PER_SECOND,
    second: Math.floor(total / TICKS_PER_SECOND) % 60,
    minute: minutes < 0 ? minutes + 64 : minutes % 60,
    hour: hours < 0 ? hours + 32 : hours % 24,
    day: (time.day + Math.max(0, Math.floor(hours / 24))) % 0x10000,
  };
}

/** Ticks to the next falling edge of the signal that TCISE selects; `Infinity` for none. */
export function ticksToPeriod(time: ClockTime, selection: number): number {
  if (selection < HOURLY) return PERIODS[selection] - (ticksIntoMinute(time) % PERIODS[selection]);
  if (selection === HOURLY) return ticksToMinute(time, minutesToHour(time));
  return selection === DAILY ? ticksToMinute(time, minutesToDay(time)) : Infinity;
}

/** Whether TCISE selects a bit of the divider that is 1, so that clearing the divider makes a falling edge. */
export function selectedBitIsHigh({ divider }: ClockTime, selection: number): boolean {
  return selection < MINUTELY && (divider & (PERIODS[selection] / 2)) !== 0;
}

export function matchesAlarm(time: ClockTime, { minute, hour, day }: AlarmTime): boolean {
  return (
    (minute ?? hour ?? day) !== undefined &&
    (minute ?? time.minute) === time.minute &&
    (hour ?? time.hour) === time.hour &&
    (day === undefined || day === time.day % ALARM_DAYS)
  );
}

/** Ticks until the counters next come to match the alarm; `Infinity` if they never do. */
export function ticksToAlarm(start: ClockTime, alarm: AlarmTime): number {
  if ((alarm.minute ?? alarm.hour ?? alarm.day) === undefined) return Infinity;
  let time = start;
  for (let minutes = 0; minutes < ALARM_HORIZON_MINUTES;) {
    const matched = matchesAlarm(time, alarm);
    minutes += minutesToSkip(time, alarm);
    time = timeAfter(start, ticksToMinute(start, minutes));
    if (!matched && matchesAlarm(time, alarm)) return ticksToMinute(start, minutes);
  }
  return Infinity;
}

/** A stretch in which the comparison cannot change. */
function minutesToSkip(time: ClockTime, { minute, hour, day }: AlarmTime): number {
  if (day !== undefined && day !== time.day % ALARM_DAYS) return minutesToDay(time);
  if (minute === undefined || (hour ?? time.hour) !== time.hour) return minutesToHour(time);
  const ahead = signedMinute(minute) - signedMinute(time.minute);
  if (ahead < 0) return minutesToHour(time);
  return Math.max(1, ahead);
}
