// Runs one target's cases. A case may never return, so each is noted in a file before it starts.
import { appendFileSync, copyFileSync, mkdirSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { tryCase, writeCase } from './target';
import { TARGETS } from './targets';

const NOTE_BYTES = 1024;

/** Runs in a thread of its own, so that it goes on while a case hangs. */
const REPORT_CPU = `
  const { workerData } = require('node:worker_threads');
  setInterval(() => require('node:fs').writeFileSync(workerData, JSON.stringify(process.cpuUsage())), 250);`;

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Errors that are thrown at the same place are one finding. */
function kindOf(error) {
  const place = /^\s+at .*/m.exec(error.stack)?.[0].trim();
  return `${error.name}: ${error.message.replace(/\d+/g, 'N').slice(-120)} ${place}`;
}

export function work({ name, seed, first, folder, until }) {
  const note = openSync(path.join(folder, 'progress'), 'w');
  new Worker(REPORT_CPU, { eval: true, execArgv: [], workerData: path.join(folder, 'cpu') }).unref();
  const seen = new Set();
  let accepted = 0;
  for (let index = first; Date.now() < until; index++) {
    const file = writeCase(TARGETS[name], seed, index, folder);
    writeSync(note, JSON.stringify({ index, file, cpu: cpuSeconds(), accepted }).padEnd(NOTE_BYTES), 0);
    try {
      if (tryCase(TARGETS[name], file)) accepted++;
    } catch (error) {
      const [kind, detail] = [kindOf(error), error.stack];
      if (seen.has(kind)) continue;
      seen.add(kind);
      const copy = path.join(folder, String(index), path.basename(file));
      mkdirSync(path.dirname(copy));
      copyFileSync(file, copy);
      appendFileSync(
        path.join(folder, 'findings'),
        `${JSON.stringify({ kind, detail, index, file: copy })}\n`,
      );
    }
  }
}
