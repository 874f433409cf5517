/** Types lines into the Debug Console, and returns the last answer. */
export async function enter(client, ...lines) {
  let answer;
  for (const expression of lines) answer = await client.ask('evaluate', { expression, context: 'repl' });
  return answer.result;
}

/** Sends all 72 vectors but reset to `handler`, and waits in `idle` with interrupts off. */
export const IDLE = `  .code
  .word boot
${'  .word handler\n'.repeat(71)}
handler:
  nop ; handler
  reti
boot:
  xld.w %r0,0x2000
  ld.w %sp,%r0
idle:
  nop ; idle
  jp idle
`;

/** Channel 0 or 2 receives 8 bits asynchronously, clocked by its 8-bit timer. */
export function receiverSetup(channel) {
  const timer = channel + 2;
  const pin = channel === 0 ? 'CFP00' : 'SSIN2';
  const clock = [
    `P8TON${timer} = 1`,
    `RLD${timer} = 1`,
    `PSET${timer} = 1`,
    `PTOUT${timer} = 1`,
    `PTRUN${timer} = 1`,
  ];
  return [
    `${pin} = 1`,
    `IRMD${channel} = 0`,
    `SMD${channel} = 3`,
    `SSCK${channel} = 0`,
    ...clock,
    `RXEN${channel} = 1`,
  ];
}

export function runFor(client, amount) {
  return client.go('evaluate', { expression: `run ${amount}`, context: 'repl' });
}
