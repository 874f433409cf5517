const WINDOW_MS = 1500;
const SHORTEST_MS = 400;

/** Measures emulated time against the host's, over the last moments of one forward run. */
export class SpeedMeter {
  private samples: { hostMs: number; seconds: number }[] = [];

  reset(): void {
    this.samples = [];
  }

  /** The multiple of real time, once there is enough to go by. */
  sample(seconds: number, hostMs: number): number | undefined {
    if (seconds < (this.samples.at(-1)?.seconds ?? 0)) this.reset();
    this.samples.push({ hostMs, seconds });
    while (this.samples.length > 2 && hostMs - this.samples[0].hostMs > WINDOW_MS) this.samples.shift();
    const [first] = this.samples;
    const span = hostMs - first.hostMs;
    return span < SHORTEST_MS ? undefined : ((seconds - first.seconds) * 1000) / span;
  }
}
