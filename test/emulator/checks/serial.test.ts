import assert from 'node:assert/strict';
import { ASYNC8, BIT, EVEN, MASTER, RXEN, SIN, startTimer, TXEN } from '../peripherals/serial/bench';
import { Rig, store } from '../rig';

const control = (value: number) => store('SIO0_CTL', value);
const irda = (value: number) => store('SIO0_IRDA', value);
const send = store('SIO0_TXD', 0x41);
const pause = (label: string, rounds: number) => `xld.w %r1,${rounds} / ${label}: sub %r1,1 / jrne ${label}`;
const [short, long] = [pause('short', 5), pause('long', 2000)];
const [transmit, receive] = [control(TXEN | ASYNC8), control(RXEN | ASYNC8)];

function prepared(source: string, vectors = {}): Rig {
  return startTimer(new Rig(source, { vectors }).write(0x402d0, 0x0f, 1));
}

const serialFindings = (rig: Rig) => rig.tripped().filter((id) => id.startsWith('serial-'));

describe('serial checks', () => {
  const normal = irda(0);
  const slowTimer = `${store('T8_2_RLD', 255)} / ${store('T8_2_CTL', 7)}`;
  const fastMaster = (reload: number) => [
    normal,
    store('T8_2_RLD', reload),
    short,
    control(TXEN | MASTER),
    send,
  ];
  // prettier-ignore
  const cases: [id: string, wrong: string[], right: string[]][] = [
    ['serial-changed-while-enabled', [transmit, control(TXEN | ASYNC8 | EVEN)], [transmit, control(0), receive]],
    ['serial-changed-while-enabled', [transmit, irda(0x10)], [transmit, normal, send]],
    ['serial-irda-unset', [transmit, send], [normal, transmit, send]],
    ['serial-irda-invalid', [irda(0x12), transmit, send], [irda(2), transmit, send]],
    ['serial-irda-invalid', [irda(1), transmit, send], [irda(0x10), transmit, send]],
    ['serial-frame-cut', [normal, transmit, send, short, control(ASYNC8)], [normal, transmit, send, long, control(ASYNC8)]],
    ['serial-frame-cut', [normal, transmit, send, short, 'slp'], [normal, transmit, send, long, 'slp']],
    ['serial-synchronous-duplex', [control(TXEN | RXEN | MASTER), control(0)], [control(TXEN | RXEN | ASYNC8)]],
    ['serial-buffer-overwritten', [normal, transmit, send, short, send, send], [normal, transmit, send, short, send]],
    ['serial-transmitter-off', [normal, receive, send], [normal, transmit, send]],
    ['serial-no-clock', [normal, store('T8_2_CTL', 1), transmit, send], [normal, slowTimer, transmit, send]],
    ['serial-too-fast', fastMaster(3), fastMaster(4)],
    ['serial-pin-not-routed', [normal, store('P0_FUNC', 1), transmit, send], [normal, store('P0_FUNC', 2), transmit, send]],
  ];
  for (const [id, wrong, right] of cases) {
    it(`reports ${id} for the mistake alone`, () => {
      const found = [wrong, right].map((lines) => {
        const rig = prepared(lines.join(' / '));
        rig.runFor(50_000);
        return serialFindings(rig);
      });
      assert.deepEqual(found, [[id], []]);
    });
  }

  it('reports a master written to before its timer has underflowed', () => {
    const found = ['nop', long].map((delay) => {
      const rig = new Rig([normal, slowTimer, control(TXEN | MASTER), delay, send].join(' / '));
      return serialFindings(rig.setFields({ P8TON2: 1 }).write(0x402d0, 0x0f, 1).run());
    });
    assert.deepEqual(found, [['serial-early-write'], []]);
  });

  it('reports an overrun, which paced input never causes', () => {
    const found = [true, false].map((overrun) => {
      const rig = prepared(`${normal} / ${receive}`).run();
      rig.machine.apply({ kind: 'serial', channel: 0, bytes: [1, 2], overrun });
      rig.runFor(30 * BIT);
      return serialFindings(rig);
    });
    assert.deepEqual(found, [['serial-overrun'], []]);
  });

  it('reports a cut reception, unless the terminal will send the byte again', () => {
    const found = [true, false].map((overrun) => {
      const rig = prepared(`${normal} / ${receive} / on: ${short} / ${control(ASYNC8)}`).run('on');
      rig.machine.apply({ kind: 'serial', channel: 0, bytes: [1], overrun });
      return serialFindings(rig.run());
    });
    assert.deepEqual(found, [['serial-frame-cut'], []]);
  });

  it('reports an error handler that leaves the receive factor set', () => {
    const found = [1, 3].map((cleared) => {
      const handlers = `error: ${store('ITC_FLAG_SIO', cleared)} / reti / byte: ${store('ITC_FLAG_SIO', 2)} / reti`;
      const rig = prepared(`${normal} / ${receive} / end: jp 0 / ${handlers}`, {
        56: 'error',
        57: 'byte',
      }).run();
      rig
        .setFields({ PSIO0: 3, ESERR0: 1, ESRX0: 1 })
        .set({ psr: 0x10 })
        .drive(SIN, 0)
        .runFor(12 * BIT);
      return serialFindings(rig);
    });
    assert.deepEqual(found, [['serial-bad-byte-kept'], []]);
  });
});
