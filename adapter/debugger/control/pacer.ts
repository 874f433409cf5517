/** How far emulated time may run ahead of the host's, in host milliseconds. Whatever is shorter never waits. */
const LEAD_MS = 20;
/** The most lost time that is made up for: enough for a late timer. */
const LAG_MS = 20;
/** Timers cannot be set for arbitrarily long. */
const LONGEST_DELAY_MS = 60_000;

export const SPEED_CHOICES = '"realtime", "unlimited" or a positive multiple of real time';

/** The multiple of real time that a user's setting stands for, if it is valid. */
export function speedOf(setting: unknown): number | undefined {
  if (setting === 'realtime') return 1;
  if (setting === 'unlimited') return Infinity;
  const multiple = typeof setting === 'string' ? Number(setting) : setting;
  return typeof multiple === 'number' && multiple > 0 ? multiple : undefined;
}

interface EmulatedTime {
  readonly cycles: number;
  readonly seconds: number;
  readonly cpuHz: number;
}

/** Holds emulated time to a multiple of the host's. */
export class Pacer {
  private hostStart = 0;
  private emulatedStart = 0;

  constructor(
    private readonly time: EmulatedTime,
    public speed: number,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.restart();
  }

  get paced(): boolean {
    return this.speed !== Infinity;
  }

  /** Takes the two times to be level now. */
  restart(): void {
    this.hostStart = this.now();
    this.emulatedStart = this.time.seconds;
  }

  /** The clock count up to which the machine may run now, at its present clock rate. */
  horizon(): number {
    if (!this.paced) return Infinity;
    const seconds = ((LEAD_MS - this.lead()) / 1000) * this.speed;
    return this.time.cycles + Math.max(1, Math.round(seconds * this.time.cpuHz));
  }

  /** How many milliseconds to sleep before running on. */
  delay(): number {
    const lead = this.paced ? this.lead() : 0;
    return lead < LEAD_MS / 2 ? 0 : Math.min(lead, LONGEST_DELAY_MS);
  }

  private lead(): number {
    const due = ((this.time.seconds - this.emulatedStart) * 1000) / this.speed;
    const lead = due - (this.now() - this.hostStart);
    if (lead >= -LAG_MS) return lead;
    this.hostStart -= lead + LAG_MS;
    return -LAG_MS;
  }
}
