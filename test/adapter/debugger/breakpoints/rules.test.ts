import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { C_FIRMWARE, withAdapter } from '../../client';
import { CALLS, exitWith, firmware, SPIN } from '../../programs';
import { valuesAtStops } from './stops';

/** Passes the mark with r1 = 1 to 10. */
const TEN = firmware(`
again:
  add %r1,1
pass:
  cmp %r1,10 ; pass
  jrne again
${exitWith(0)}`);

async function setAt(client, mark, ...rules) {
  const breakpoints = rules.map((rule) => ({ line: client.line(mark), ...rule }));
  return (await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints })).breakpoints;
}

describe('conditions and hit counts', () => {
  for (const [rule, passes] of [
    [{ condition: 'r1 == 4 || %r1 > 8' }, [4, 9, 10]],
    [{ hitCondition: '5' }, [5]],
    [{ hitCondition: '>= 8' }, [8, 9, 10]],
    [{ hitCondition: '<3' }, [1, 2]],
    [{ hitCondition: '%3' }, [3, 6, 9]],
    [{ condition: 'r1 % 2 == 0', hitCondition: '%2' }, [4, 8]],
  ] as const) {
    withAdapter(`${JSON.stringify(rule)} stops on passes ${passes.join(', ')}`, async (client) => {
      await client.stopAtEntry(TEN);
      await setAt(client, 'pass', rule);
      assert.deepEqual(await valuesAtStops(client, 'r1'), passes);
    });
  }

  withAdapter('apply to function and instruction breakpoints', async (client) => {
    await client.stopAtEntry(TEN);
    const { breakpoints } = await client.ask('setFunctionBreakpoints', {
      breakpoints: [{ name: 'pass', condition: 'r1 == 2' }],
    });
    const [{ instructionReference }] = breakpoints;
    await client.ask('setInstructionBreakpoints', {
      breakpoints: [{ instructionReference, hitCondition: '7' }],
    });
    assert.deepEqual(await valuesAtStops(client, 'r1'), [2, 7]);
  });

  withAdapter('a condition that cannot be evaluated stops and says why', async (client) => {
    await client.stopAtEntry(TEN);
    await setAt(client, 'pass', { condition: '100 / (r1 - 3) == 1000' });
    assert.deepEqual(await valuesAtStops(client, 'r1'), [3]);
    assert.match(client.output('console'), /The condition "100 .*" failed: .*zero/i);
  });

  withAdapter('a malformed rule leaves its breakpoint unverified, with the reason', async (client) => {
    await client.stopAtEntry(TEN);
    const rules = [
      { condition: 'r1 ==' },
      { hitCondition: 'often' },
      { hitCondition: '%0' },
      { logMessage: 'a {r1' },
    ];
    const set = await setAt(client, 'pass', ...rules);
    [/./, /not a hit count/, /never met/, /not closed/].forEach((reason, at) =>
      assert.match(set[at].message, reason),
    );
    assert.deepEqual(await valuesAtStops(client, 'r1'), []);
  });

  withAdapter('a breakpoint keeps its id and count when another is added to its file', async (client) => {
    await client.stopAtEntry(TEN);
    const [{ id }] = await setAt(client, 'pass', { hitCondition: '%4' });
    await client.go('continue');
    const set = await setAt(client, 'pass', { hitCondition: '%4' }, { line: client.line('boot') });
    assert.equal(set[0].id, id);
    assert.notEqual(set[1].id, id);
    await setAt(client, 'pass', { hitCondition: '%4' }, { condition: 'r1 == 5' });
    await client.go('continue');
    await setAt(client, 'pass', { hitCondition: '%4' });
    assert.deepEqual(await valuesAtStops(client, 'r1'), [8]);
  });
});

describe('logpoints', () => {
  withAdapter('print their expressions and never stop', async (client) => {
    await client.stopAtEntry(TEN);
    await setAt(client, 'pass', { condition: 'r1 > 8', logMessage: "{{{r1 * 2}}} {'}' + 0} {nothing}" });
    assert.deepEqual(await valuesAtStops(client, 'r1'), []);
    assert.match(client.output('console'), /^\{18\} 125 <"nothing" is not .*>\n\{20\} 125 </m);
  });
});

describe('function breakpoints', () => {
  withAdapter('stop on each call of a C function, and suggest a near name', async (client) => {
    await client.stopAtEntry('', { program: path.join(C_FIRMWARE, 'calls-O0-dwarf2.elf') });
    const { breakpoints } = await client.ask('setFunctionBreakpoints', {
      breakpoints: [{ name: 'factorial' }, { name: 'factorail' }],
    });
    assert.match(breakpoints[1].message, /no function.*"factorial"/);
    assert.deepEqual(await valuesAtStops(client, 'depth'), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    assert.deepEqual(client.events('stopped')[1].hitBreakpointIds, [breakpoints[0].id]);
  });
});

describe('breakpoint locations', () => {
  withAdapter('are the lines with code', async (client) => {
    await client.load(CALLS);
    const [line, endLine] = [client.line('first'), client.line('wide')];
    const { breakpoints } = await client.ask('breakpointLocations', {
      source: { path: client.program },
      line,
      endLine,
    });
    assert.deepEqual(breakpoints, [{ line }, { line: endLine }]);
  });
});

describe('breakpoints', () => {
  withAdapter(
    'and steps show the inner file of nested includes, each time it is included',
    async (client) => {
      const inner = client.write('inner.inc', '; comment\n  add %r1,1\n  add %r2,1\n');
      client.write('outer.inc', '#include "inner.inc"\n');
      await client.stopAtEntry(firmware(`#include "outer.inc"\n  nop\n#include "outer.inc"\n${exitWith(0)}`));
      await client.ask('setBreakpoints', { source: { path: inner }, breakpoints: [{ line: 2 }] });
      for (const [command, line] of [
        ['continue', 2],
        ['next', 3],
        ['continue', 2],
        ['stepIn', 3],
      ]) {
        await client.go(command);
        const [frame] = await client.stack();
        assert.deepEqual([frame.source.path, frame.line], [inner, line]);
      }
      assert.equal(await client.valueOf('r1'), 2);
    },
  );

  for (const engine of ['interpreter', 'translator']) {
    withAdapter(`come and go in a hot loop while the ${engine} runs, with no stray stop`, async (client) => {
      const runFurther = async () => {
        const goal = (await client.valueOf('r1')) + 100_000;
        while ((await client.valueOf('r1')) < goal) await setTimeout(1);
      };
      await client.load(SPIN, { engine });
      await client.ask('configurationDone');
      await runFurther();
      assert.equal((await setAt(client, 'spin', { condition: '0' }))[0].verified, true);
      await setAt(client, 'spin');
      await runFurther();
      assert.equal(client.events('stopped').length, 0);
      await client.go('setBreakpoints', {
        source: { path: client.program },
        breakpoints: [{ line: client.line('spin') }],
      });
      await client.assertAt('spin');
      await setAt(client, 'spin');
      await client.ask('continue', { threadId: 1 });
      await runFurther();
      assert.equal(client.events('stopped').length, 1);
    });
  }

  withAdapter('follow a rebuilt program on restart, with their ids and a fresh count', async (client) => {
    const source = (padding) =>
      `${firmware(`${padding}\nagain:\n  add %r1,1\npass:\n  xld.w [count],%r1\n  jp again`)}${padding && '  .lcomm other,4\n'}  .lcomm count,4\n`;
    await client.stopAtEntry(source(''));
    const { dataId } = await client.ask('dataBreakpointInfo', { name: 'count' });
    const data = await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, hitCondition: '3' }] });
    const code = await client.ask('setFunctionBreakpoints', {
      breakpoints: [{ name: 'pass', hitCondition: '2' }],
    });
    await client.go('continue');
    writeFileSync(client.program, source('  nop'));
    await client.go('restart');
    for (const [{ breakpoints }, pass] of [
      [code, 2],
      [data, 3],
    ]) {
      assert.deepEqual((await client.go('continue')).hitBreakpointIds, [breakpoints[0].id]);
      assert.equal(await client.valueOf('r1'), pass);
    }
  });
});
