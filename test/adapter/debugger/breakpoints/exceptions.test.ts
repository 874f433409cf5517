import assert from 'node:assert/strict';
import { withAdapter } from '../../client';
import { exitWith, firmware } from '../../programs';
import { atEachStop } from './stops';

/** Comparison B of 16-bit timer 0 comes after about 100 clocks. */
const START_TIMER = `
  ld.w %r1,8
  xld.b [0x40147],%r1
  xld.w %r1,100
  xld.h [0x48182],%r1
  xbset [0x48186],1
  xbset [0x48186],0`;
const WATCHDOG = `  xbset [0x40170],7\n  xbset [0x40171],1${START_TIMER}\nwait:\n  jp wait ; here`;
const INTERRUPT = `${START_TIMER}
  ld.w %r1,4
  xld.b [0x40266],%r1
  xld.b [0x40282],%r1
  xld.b [0x40272],%r1
  ld.w %r1,0x10
  ld.w %psr,%r1
wait:
  jp wait ; here`;
const STRAYS = '  xld.w %r1,0x80000\n  xld.w %r3,0xc00000\n';

/** Room for every vector, all of which lead to the handler. */
function withAllVectors(body) {
  return firmware(`${body}\n${exitWith(0)}`).replace('handler:', `${'  .word handler\n'.repeat(56)}handler:`);
}

async function choose(client, ...filterOptions) {
  return (await client.ask('setExceptionBreakpoints', { filters: [], filterOptions })).breakpoints;
}

describe('exception filters', () => {
  for (const [filterId, condition, body, expected] of [
    ['address-error', '', '  ld.w %r1,1\n  ld.w %r2,[%r1] ; here', /^Address error.*\n.*ld.w %r2,\[%r1\]/],
    ['zero-division', '', '  ld.w %r1,0\n  div0s %r1 ; here', /^Zero division.*\n.*div0s %r1/],
    ['unmapped-access', '', `${STRAYS}  ld.w [%r3],%r2\n  ld.w %r2,[%r1] ; here`, /read 0x00080000/],
    [
      'rom-write',
      '',
      `${STRAYS}  ld.w [%r1],%r2\n  ld.w [%r3],%r2 ; here`,
      /wrote to 0x00c00000, which is ROM/,
    ],
    ['nmi', '', WATCHDOG, /^NMI/],
    ['interrupt', '', `  int 0${INTERRUPT}`, /^Interrupt 30: timer16 0 B/],
    ['interrupt', 'SRX0, 16tu0', INTERRUPT, /^Interrupt 30/],
    ['interrupt', '16-bit timer 0', INTERRUPT, /^Interrupt 30/],
    ['interrupt', '13', '  int 0\n  int 1 ; here', /^Interrupt 13.*\n.*int /],
    ['check', 'ignored-ext', `${STRAYS}  ld.w [%r3],%r2\n  ext 1\n  nop ; here`, /\[ignored-ext\]/],
  ] as const) {
    withAdapter(`${filterId} ${condition} stops, and names the instruction and its line`, async (client) => {
      await client.stopAtEntry(withAllVectors(body));
      await choose(client, { filterId, condition });
      assert.equal((await client.go('continue')).reason, 'exception');
      const { exceptionId, description } = await client.ask('exceptionInfo', { threadId: 1 });
      assert.equal(exceptionId, filterId);
      assert.match(description, expected);
      assert.ok(description.endsWith(`main.s:${client.line('here')}`), description);
    });
  }

  withAdapter('an undefined instruction stops with no filter on', async (client) => {
    await client.stopAtEntry(withAllVectors('broken:\n  .half 0xffff'));
    assert.equal((await client.go('continue')).reason, 'exception');
    const { exceptionId, description } = await client.ask('exceptionInfo', { threadId: 1 });
    assert.equal(exceptionId, 'undefined-instruction');
    assert.match(description, /^Undefined instruction 0xffff.*\n.*<broken>/);
  });

  withAdapter('are on by default for errors of the CPU only', async (client) => {
    const { exceptionBreakpointFilters } = await client.ask('initialize', { adapterID: 's1c33' });
    const defaults = exceptionBreakpointFilters
      .filter((filter) => filter.default)
      .map(({ filter }) => filter);
    assert.deepEqual(defaults, ['address-error', 'zero-division', 'undefined-instruction']);
  });

  withAdapter('stop each time while on, and not once off', async (client) => {
    await client.load(withAllVectors(`  ld.w %r1,0\n${'  div0s %r1\n'.repeat(3)}`), { stopOnEntry: true });
    await client.ask('setExceptionBreakpoints', { filters: ['zero-division'] });
    await client.go('configurationDone');
    await assert.rejects(client.ask('exceptionInfo', { threadId: 1 }), /not stopped on an exception/);
    const handled = await atEachStop(client, async () => {
      await client.assertAt('handler');
      const count = await client.valueOf('r9');
      if (count === 1) await choose(client);
      return count;
    });
    assert.deepEqual(handled, [0, 1]);
  });

  withAdapter('say what is wrong with a condition', async (client) => {
    await client.stopAtEntry(withAllVectors(''));
    for (const [filterId, condition, reason] of [
      ['interrupt', '30, 99', /no interrupt "99"/],
      ['check', 'ignored-exts', /no firmware check.*"ignored-ext"/],
      ['check', 'uninitialised-read', /is off/],
      ['nmi', '1', /takes no condition/],
      ['other', '', /no exception filter/],
    ]) {
      assert.match((await choose(client, { filterId, condition }))[0].message, reason);
    }
  });
});
