import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { BoardState } from '../../../adapter/protocol';
import type { Change } from './change';

const STEPS = 1024;

interface SliderProps {
  channel: number;
  board: BoardState;
  change: Change;
}

function Slider({ channel, board, change }: SliderProps): JSX.Element {
  /** Where the user has put the knob, until the machine has been told. */
  const [moved, setMoved] = useState<number>();
  const unsent = useRef<number | undefined>(undefined);
  const sending = useRef(false);
  useEffect(() => {
    if (!sending.current) setMoved(undefined);
  }, [board]);

  /** One request at a time: a drag makes more positions than are worth recording. */
  async function moveTo(code: number): Promise<void> {
    setMoved((unsent.current = code));
    if (sending.current) return;
    sending.current = true;
    for (let next; (next = unsent.current) !== undefined;) {
      unsent.current = undefined;
      // The middle of the code's range is safe from rounding.
      await change('s1c33/setVoltage', { channel, volts: ((next + 0.5) * board.analogVolts) / STEPS });
    }
    sending.current = false;
  }

  const code = moved ?? board.analogCodes[channel];
  const volts = `${((code * board.analogVolts) / STEPS).toFixed(2)} V`;
  return (
    <div class="analog">
      <span class="code">AD{channel}</span>
      <input
        type="range"
        min={0}
        max={STEPS - 1}
        value={code}
        aria-label={`AD${channel}`}
        aria-valuetext={`${volts}, converts to ${code}`}
        onInput={({ currentTarget }) => void moveTo(currentTarget.valueAsNumber)}
      />
      <span class="code">{volts}</span>
      <span class="code quiet" title="What it converts to">
        0x{code.toString(16).padStart(3, '0')}
      </span>
    </div>
  );
}

export function AnalogInputs({ board, change }: Omit<SliderProps, 'channel'>): JSX.Element {
  return (
    <div class="columns">
      {board.analogCodes.map((_, channel) => (
        <Slider key={channel} channel={channel} board={board} change={change} />
      ))}
    </div>
  );
}
