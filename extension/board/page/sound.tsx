import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { request } from '../../webview/page/host';
import { fromBase64, type Refresh, usePolling } from './polling';

/** Sound starts this late, to bridge the time between two deliveries. */
const LEAD_SECONDS = 0.08;
/** A delivery that would wait longer is dropped, so sound never trails far behind the picture. */
const LONGEST_WAIT_SECONDS = 0.25;

class Player {
  private readonly context: AudioContext;
  /** The audio frame at which all that is queued ends. */
  private end = 0;

  constructor(sampleRate: number) {
    this.context = new AudioContext({ sampleRate });
  }

  play(bytes: Uint8Array): void {
    const { context } = this;
    const { sampleRate, currentTime } = context;
    const samples = new Int16Array(bytes.buffer);
    const wait = this.end / sampleRate - currentTime;
    if (samples.length === 0 || wait > LONGEST_WAIT_SECONDS) return;
    if (wait <= 0) this.end = Math.round((currentTime + LEAD_SECONDS) * sampleRate);
    const buffer = new AudioBuffer({ length: samples.length, sampleRate });
    buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / 0x8000));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(this.end / sampleRate);
    this.end += samples.length;
  }

  close(): void {
    void this.context.close();
  }
}

/** Plays the speaker, and shows the button that mutes it. */
export function Sound({ sampleRate, refresh }: { sampleRate: number; refresh: Refresh }): JSX.Element {
  const [muted, setMuted] = useState(false);
  // A page may make no sound before the user has touched it.
  const [touched, setTouched] = useState(false);
  const player = useRef<Player>();

  useEffect(() => {
    const listening = new AbortController();
    for (const gesture of ['click', 'keydown'])
      window.addEventListener(gesture, () => setTouched(navigator.userActivation.hasBeenActive), listening);
    return () => listening.abort();
  }, []);
  useEffect(() => {
    player.current = touched && !muted ? new Player(sampleRate) : undefined;
    return () => player.current?.close();
  }, [touched, muted, sampleRate]);
  usePolling(refresh, async () => {
    if (!player.current) return;
    const { samples } = await request('s1c33/sound', {});
    player.current?.play(fromBase64(samples));
  });

  return (
    <button
      title={touched ? 'Silence the speaker' : 'Sound starts with your first click or key in this panel'}
      aria-pressed={muted}
      onClick={() => setMuted(!muted)}
    >
      <span class={`codicon codicon-${muted ? 'mute' : 'unmute'}`} aria-hidden="true" /> Mute
    </button>
  );
}
