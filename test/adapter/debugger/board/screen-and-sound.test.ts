import assert from 'node:assert/strict';
import { THREE_DOTS, tone } from '../../../emulator/boards/piece-firmware';
import { withAdapter } from '../../client';

const PIECE = { board: 'piece', speed: 'unlimited' };
const runFor = (client, seconds) => client.go('s1c33/runFor', { seconds });
const sampleCount = async (client) =>
  Buffer.from((await client.ask('s1c33/sound')).samples, 'base64').length / 2;

describe('The display and the speaker through DAP', () => {
  withAdapter('sends a frame only when it differs, also after going back', async (client) => {
    await client.stopAtEntry(THREE_DOTS, PIECE);
    const blank = await client.ask('s1c33/screen');
    await runFor(client, 0.01);
    const { id, pixels } = await client.ask('s1c33/screen', { known: blank.id });
    assert.deepEqual([...Buffer.from(pixels, 'base64').subarray(71, 76)], [0, 3, 2, 1, 0]);
    assert.deepEqual(await client.ask('s1c33/screen', { known: id }), { id });
    await client.go('reverseContinue');
    assert.deepEqual(await client.ask('s1c33/screen', { known: id }), blank);
  });

  withAdapter('delivers new sound, a quarter second at most, and none of the past', async (client) => {
    await client.stopAtEntry(tone(24_000), PIECE);
    assert.equal(await sampleCount(client), 0);
    await runFor(client, 0.1);
    assert.equal(await sampleCount(client), 3200);
    await runFor(client, 0.5);
    assert.equal(await sampleCount(client), 8000);
    await client.go('reverseContinue');
    await sampleCount(client);
    await runFor(client, 0.1);
    assert.equal(await sampleCount(client), 0);
  });

  withAdapter('says that a board has neither', async (client) => {
    await client.stopAtEntry(THREE_DOTS);
    await assert.rejects(client.ask('s1c33/screen'), /no display/);
    await assert.rejects(client.ask('s1c33/sound'), /no speaker/);
  });
});
