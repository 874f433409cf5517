import { type ComponentChildren, type JSX, render } from 'preact';
import { useState } from 'preact/hooks';
import type { BoardState } from '../../../adapter/protocol';
import { Problem, Toolbar } from '../../webview/page/controls';
import { request, useRefresh } from '../../webview/page/host';
import { AnalogInputs } from './analog-inputs';
import './board.css';
import type { Change } from './change';
import { Led, PushButton } from './parts';
import { PinTables } from './pin-tables';
import type { Refresh } from './polling';
import { Screen } from './screen';
import { Sound } from './sound';

function Section({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function Parts({ board: { leds, buttons }, change }: { board: BoardState; change: Change }): JSX.Element {
  if (leds.length + buttons.length === 0)
    return <p class="quiet">This board declares none. You can drive its pins below.</p>;
  return (
    <div class="parts">
      {leds.map((led) => (
        <Led key={led.name} led={led} />
      ))}
      {buttons.map((button) => (
        <PushButton key={button.name} button={button} change={change} />
      ))}
    </div>
  );
}

function Board(): JSX.Element {
  const [board, setBoard] = useState<BoardState>();
  const [refresh, setRefresh] = useState<Refresh>({ at: 0, running: false });
  const [problem, setProblem] = useState<string>();

  useRefresh(async (running) => {
    setBoard(await request('s1c33/board', { averaged: running }));
    setRefresh({ at: performance.now(), running });
  });
  const change: Change = (name, args) =>
    request(name, args).then(
      () => setProblem(undefined),
      (error: Error) => setProblem(error.message),
    );

  if (!board) return <p class="empty">The board appears here once the program has loaded.</p>;
  return (
    <>
      <Toolbar>
        <span class="identity">
          {board.name}{' '}
          <span class="quiet">
            {board.chip}, {refresh.running ? 'running' : 'paused'}
          </span>
        </span>
        <span class="actions">
          {board.speaker && <Sound sampleRate={board.speaker.sampleRate} refresh={refresh} />}
          <button title="Reset the whole chip" onClick={() => void change('s1c33/reset', { hot: false })}>
            Cold Reset
          </button>
          <button
            title="Reset, but keep the bus and port settings"
            onClick={() => void change('s1c33/reset', { hot: true })}
          >
            Hot Reset
          </button>
          <button title="Raise the non-maskable interrupt" onClick={() => void change('s1c33/nmi', {})}>
            NMI
          </button>
        </span>
      </Toolbar>
      <Problem message={problem} />
      <main>
        {board.display && <Screen size={board.display} refresh={refresh} />}
        <Section title="LEDs and buttons">
          <Parts board={board} change={change} />
        </Section>
        <Section title="Analog inputs">
          <AnalogInputs board={board} change={change} />
        </Section>
        <Section title="Pins">
          <PinTables pins={board.pins} change={change} />
        </Section>
      </main>
    </>
  );
}

render(<Board />, document.body);
