import assert from 'node:assert/strict';
import { withAdapter } from '../client';

describe('the launch attribute "assembler"', () => {
  withAdapter('links further sources with its dialect, defines and sections', async (client) => {
    client.write('more.s', '\t.global value\nvalue:\t.word VALUE\n');
    const sections = { '.text': '0x100000' };
    const assembler = { dialect: 'gnu33', sources: ['more.s'], defines: { VALUE: '010' }, sections };
    await client.stopAtEntry('start:\tjp value\n\tnop\n', { cwd: client.directory, assembler });
    const { data } = await client.ask('readMemory', { memoryReference: '0x100000', count: 6 });
    assert.equal(Buffer.from(data, 'base64').toString('hex'), '021e00000800');
  });

  withAdapter('is refused with the reason', async (client) => {
    await client.ask('initialize', { adapterID: 's1c33', pathFormat: 'path' });
    for (const [assembler, reason] of [
      ['gnu33', /"assembler" must be an object/],
      [{ include: [] }, /includePaths.* not "include"/],
      [{ dialect: 'arm' }, /"assembler.dialect" must be "cc33"/],
      [{ sources: 'a.s' }, /"assembler.sources" must be a list/],
      [{ defines: { 'a b': '1' } }, /not "a b"/],
      [{ sections: { '.text': -1 } }, /\.text" must be an address/],
    ]) {
      await assert.rejects(client.ask('launch', { program: 'a.s', assembler }), reason);
    }
  });
});
