import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { REGISTERS } from '../emulator/registers/table';

const ROM = 0xc00000;
const VECTORS = 72;
const WORDS = 1024;

/** Raw ROM images: plain noise, and noise that boots and lasts because its words are instructions. */
export function randomRoms(seed, count) {
  const table = readFileSync(path.join(__dirname, 'fixtures', 'encodings.tsv'), 'utf8');
  const valid = [...table.matchAll(/^(?:0x)?([\da-f]{4})\t/gim)].map(([, word]) => parseInt(word, 16));
  const sized = { minLength: WORDS, maxLength: WORDS };
  const anyWord = fc.noBias(fc.nat(0xffff));
  const instruction = fc.noBias(fc.nat(valid.length - 1)).map((at) => valid[at]);
  const words = fc.oneof(fc.array(anyWord, sized), fc.array(instruction, sized));
  return fc.sample(words, { seed, numRuns: count }).map((sample, run) => {
    const rom = Buffer.alloc(2 * WORDS);
    sample.forEach((word, at) => rom.writeUInt16LE(word, 2 * at));
    if (run % 4 === 0) return rom;
    for (let vector = 0; vector < VECTORS; vector++)
      rom.writeUInt32LE(ROM + 4 * VECTORS + 2 * (sample[vector] % (WORDS / 2)), 4 * vector);
    return rom;
  });
}

/** Sources that write noise to the I/O registers for ever, with interrupts on. Random words seldom get that far. */
export function randomRegisterWriters(seed, count) {
  // Bus settings would soon unmap the program.
  const addresses = REGISTERS.map(({ address }) => address).filter((at) => at < 0x48120 || at >= 0x48140);
  const write = fc.noBias(fc.tuple(fc.nat(addresses.length - 1), fc.nat(0xffff), fc.boolean()));
  return fc
    .sample(fc.array(write, { minLength: 300, maxLength: 300 }), { seed, numRuns: count })
    .map((writes) =>
      [
        ...Array.from({ length: VECTORS }, (_, vector) => (vector === 0 ? ' .word boot' : ' .word handler')),
        'boot:\n xld.w %r0,0x2000\n ld.w %sp,%r0\n ld.w %r0,0x10\n ld.w %psr,%r0\nagain:',
        ...writes.map(([at, value, wide]) => {
          const size = wide && addresses[at] % 2 === 0 ? 'h' : 'b';
          return ` xld.w %r0,${addresses[at]}\n xld.w %r1,${value}\n add %r1,%r2\n ld.${size} [%r0],%r1`;
        }),
        ' add %r2,1\n xjp again\nhandler:\n xld.w %r0,0x2000\n ld.w %sp,%r0\n xjp again\n',
      ].join('\n'),
    );
}
