type Values = Readonly<Record<string, number>>;

/** About a second's worth. */
const RECENT_READINGS = 4;

/** Which bits of one machine's registers stand out: at a stop those that differ from the stop before, else recent ones. */
export class Changes {
  private recent: Values[] = [];
  private atStop?: Values;
  private atStopBefore?: Values;

  resumed(): void {
    this.atStopBefore = this.atStop ?? this.atStopBefore;
  }

  /** Returns the changed bits by register. */
  note(values: Values, running: boolean): Values {
    const earlier = running ? this.recent : [(this.atStopBefore ??= values)];
    if (!running) this.atStop = values;
    this.recent = running ? [values, ...this.recent].slice(0, RECENT_READINGS) : [values];
    return Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        earlier.reduce((bits, then) => bits | (then[name] ^ value), 0),
      ]),
    );
  }
}
