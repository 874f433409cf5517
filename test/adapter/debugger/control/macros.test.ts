import assert from 'node:assert/strict';
import { withAdapter } from '../../client';
import { exitWith } from '../../programs';

const BODY = (amount) => `  add %r1,${amount} ; body\n  add %r2,1 ; last`;
const CALLS = `
boot:
  ld.w %r1,0 ; first
  ld.w %r2,0
  BUMP 1 ; one
  BUMP 2 ; two
  BUMP 4 ; three
  nop ; after
${exitWith(0)}`;

const SOURCES = {
  pp33: `#macro BUMP $1\n${BODY('$1')}\n#endm\n  .word boot${CALLS}`,
  gas: `.macro BUMP n\n${BODY('\\n')}\n.endm\n  .long boot${CALLS}`,
};

for (const [kind, source] of Object.entries(SOURCES)) {
  describe(`debugging ${kind} macros`, () => {
    withAdapter('stops in the body at every expansion', async (client) => {
      await client.stopAtEntry(source);
      await client.breakAt('body', 'after');
      for (const [call, sum] of Object.entries({ one: 0, two: 1, three: 3 })) {
        await client.go('continue');
        const [body, caller] = await client.stack();
        assert.deepEqual(
          [body.name, body.line, caller.line],
          ['BUMP [macro]', client.line('body'), client.line(call)],
        );
        assert.equal(await client.valueOf('r1'), sum);
      }
      await client.go('continue');
      await client.assertAt('after');
    });

    withAdapter('stops once at the line of a call', async (client) => {
      await client.stopAtEntry(source);
      const [bound] = await client.breakAt('two', 'after');
      assert.deepEqual([bound.verified, bound.line], [true, client.line('two')]);
      await client.go('continue');
      await client.assertAt('two');
      assert.equal(await client.valueOf('r1'), 1);
      await client.go('continue');
      await client.assertAt('after');
    });

    withAdapter('steps over a call whole, into it and out of it', async (client) => {
      await client.stopAt(source, 'one');
      for (const [command, mark, sum] of [
        ['next', 'two', 1],
        ['stepIn', 'body', 1],
        ['next', 'last', 3],
        ['next', 'three', 3],
        ['stepIn', 'body', 3],
        ['stepOut', 'after', 7],
      ]) {
        await client.go(command);
        await client.assertAt(mark);
        assert.equal(await client.valueOf('r1'), sum);
      }
    });
  });
}
