import assert from 'node:assert/strict';
import path from 'node:path';
import { OutputBuffer } from '../../../../adapter/debugger/output/output-buffer';
import { withAdapter } from '../../client';
import { exitWith, firmware } from '../../programs';

const ECHO = { program: path.resolve(__dirname, '../../../../examples/serial-echo.s'), speed: 'unlimited' };

describe('Serial terminals through DAP', () => {
  for (const encoding of ['utf-8', 'shift_jis']) {
    withAdapter(`open when the receiver is enabled, and carry ${encoding} both ways`, async (client) => {
      await client.load('', { ...ECHO, encoding, __interactive: true });
      const opened = await client.until('s1c33/serial', 'configurationDone');
      assert.deepEqual(opened, { channel: 0, text: '', notice: false });
      await client.until('terminated', 's1c33/serialInput', { channel: 0, text: 'a\\nあ.' });
      assert.equal(
        client
          .events('s1c33/serial')
          .map(({ text }) => text)
          .join(''),
        'A\\Nあ.',
      );
      assert.equal(client.output(), '');
    });
  }

  withAdapter(
    'leave the Debug Console a bounded share of an endless line, and end its row',
    async (client) => {
      const print = 'xld.w %r0,65\n xld.w %r1,3000000\nmore:\n xld.b [0x60000],%r0\n sub %r1,1\n jrne more\n';
      await client.stopAtEntry(firmware(print + exitWith(0)), { speed: 'unlimited', __interactive: true });
      await client.until('terminated', 'continue');
      const drops = [...client.output('console').matchAll(/(\d+) bytes dropped/g)].map(([, bytes]) =>
        Number(bytes),
      );
      const shown = client.output().replaceAll('\n', '').length;
      assert.ok(drops.length > 0 && client.output().includes('\n'));
      assert.equal(
        drops.reduce((sum, bytes) => sum + bytes, shown),
        3_000_000,
      );
    },
  );

  withAdapter('leave a plain client its output events, and refuse what cannot be sent', async (client) => {
    await client.stopAtEntry('', { ...ECHO, encoding: 'shift_jis' });
    const send = (channel, text) => client.ask('s1c33/serialInput', { channel, text });
    await assert.rejects(send(4, 'a'), /"channel" must be at most 3/);
    await assert.rejects(send(0, 'a😀'), /Shift_JIS has no "😀"/);
    await assert.rejects(send(0, 'a'.repeat(2 ** 20 + 1)), /at most 1 MB/);
    await send(0, 'hi.');
    await client.until('terminated', 'continue');
    assert.equal(client.output(), 'HI.');
    assert.deepEqual(client.events('s1c33/serial'), []);
  });
});

describe('An output buffer', () => {
  function collecting() {
    const shown = { firmware: '', note: '' };
    return { shown, buffer: new OutputBuffer((kind, text) => (shown[kind] += text)) };
  }

  it('joins the parts of a character across batches and other channels', () => {
    const { shown, buffer } = collecting();
    buffer.writeByte(0xc3, 0);
    buffer.writeByte(0x41, 1);
    buffer.flush();
    buffer.writeByte(0xa9, 0);
    buffer.flush();
    assert.equal(shown.firmware, 'Aé');
  });

  for (const unit of ['あいう\n', 'あ']) {
    it(`keeps the end of a flood of ${JSON.stringify(unit)} whole, and counts the rest`, () => {
      const { shown, buffer } = collecting();
      const flood = Buffer.from(`${unit.repeat(400_000)}end`);
      for (const byte of flood) buffer.writeByte(byte, 0);
      buffer.flush();
      const kept = Buffer.byteLength(shown.firmware);
      assert.ok(kept <= 512 * 1024);
      assert.equal(shown.firmware.replaceAll(unit, ''), 'end');
      assert.match(shown.note, new RegExp(` ${flood.length - kept} bytes dropped`));
    });
  }

  it('bounds a flood of notes', () => {
    const { shown, buffer } = collecting();
    for (let line = 1; line <= 200_000; line++) buffer.writeNote(`line ${line}`);
    buffer.flush();
    assert.ok(shown.note.length < 512 * 1024);
    assert.match(shown.note, /dropped\]\n(line \d+\n)+$/);
    assert.ok(shown.note.endsWith('line 200000\n'));
  });
});
