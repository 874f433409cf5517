// npm run fuzz -- [targets] --seconds N --seed N --jobs N, or npm run fuzz -- target --replay FILE
import { fork } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { tryCase } from './target';
import { TARGETS } from './targets';
import { work } from './worker';

const HEAP_MB = 512;
/** Of CPU time, so that a busy machine gives no false findings. */
const SLOW_SECONDS = 4;
/** How long the last case may go on after the time is up. */
const GRACE_MS = 10_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '60' },
    seed: { type: 'string', default: '1' },
    jobs: { type: 'string', default: '1' },
    out: { type: 'string', default: 'test-results/fuzz' },
    replay: { type: 'string' },
    worker: { type: 'string' },
  },
});

function readNote(folder, name) {
  try {
    return JSON.parse(readFileSync(path.join(folder, name), 'utf8'));
  } catch {
    return undefined;
  }
}

/** Runs a worker until it ends, dies or stays on one case for too long. */
async function watch(job, onPoll) {
  for (const name of ['progress', 'cpu']) rmSync(path.join(job.folder, name), { force: true });
  const execArgv = [...process.execArgv, `--max-old-space-size=${HEAP_MB}`];
  const child = fork(process.argv[1], ['--worker', JSON.stringify(job)], { execArgv, silent: true });
  let [errors, closed, hung, progress] = ['', false, false, undefined];
  child.stderr.on('data', (text) => (errors += text));
  child.on('close', () => (closed = true));
  while (!closed) {
    await setTimeout(250);
    const { user, system } = readNote(job.folder, 'cpu') ?? {};
    progress = readNote(job.folder, 'progress') ?? progress;
    hung ||= (user + system) / 1e6 - progress?.cpu > SLOW_SECONDS;
    if (hung || Date.now() > job.until + GRACE_MS) child.kill('SIGKILL');
    onPoll();
  }
  // An exit code of 1 is an exception outside a case, and so the fuzzer's own.
  if (child.exitCode === 1 && !hung) throw new Error(`The ${job.name} worker failed:\n${errors}`);
  return {
    progress,
    errors,
    failure: hung
      ? 'is too slow'
      : child.exitCode !== 0 && (child.killed ? 'was cut off' : 'ends the process'),
  };
}

async function fuzz(name) {
  const folder = mkdtempSync(path.join(tmpdir(), 's1c33-fuzz-'));
  const began = Date.now();
  const job = {
    name,
    seed: Number(values.seed),
    first: 0,
    folder,
    until: began + 1000 * Number(values.seconds),
  };
  const kinds = new Set();
  const save = ({ kind, detail, index, file }) => {
    if (kinds.has(kind)) return;
    kinds.add(kind);
    // The name is part of the case: a source may include itself.
    const saved = path.join(values.out, `${name}-${job.seed}-${index}`, path.basename(file));
    mkdirSync(path.dirname(saved), { recursive: true });
    copyFileSync(file, saved);
    writeFileSync(`${saved}.log`, `${kind}\n${detail}\n`);
    console.log(`${saved}: ${kind}`);
  };
  const log = path.join(folder, 'findings');
  writeFileSync(log, '');
  const collect = () =>
    readFileSync(log, 'utf8')
      .split('\n')
      .slice(0, -1)
      .forEach((line) => save(JSON.parse(line)));
  let [cpu, accepted] = [0, 0];
  while (Date.now() < job.until) {
    const { progress, errors, failure } = await watch(job, collect);
    if (!progress) break;
    if (failure) save({ ...progress, kind: `case ${progress.index} ${failure}`, detail: errors });
    job.first = progress.index + 1;
    cpu += progress.cpu + (failure === 'is too slow' ? SLOW_SECONDS : 0);
    accepted += progress.accepted;
  }
  rmSync(folder, { recursive: true });
  const times = `${Math.round((Date.now() - began) / 1000)} s, ${Math.round(cpu)} s of CPU`;
  console.log(`${name}: ${times}, ${job.first} cases, ${accepted} accepted, ${kinds.size} findings`);
  if (kinds.size > 0 || job.first === 0) process.exitCode = 1;
}

const names = positionals.length > 0 ? positionals : Object.keys(TARGETS);
if (values.worker) work(JSON.parse(values.worker));
else if (!names.every((name) => Object.hasOwn(TARGETS, name))) {
  console.error(`The targets are: ${Object.keys(TARGETS).join(' ')}`);
  process.exitCode = 2;
} else if (values.replay)
  console.log(tryCase(TARGETS[names[0]], path.resolve(values.replay)) ? 'accepted' : 'refused');
else {
  const takeTurns = async () => {
    while (names.length > 0) await fuzz(names.shift());
  };
  for (let job = 0; job < Number(values.jobs); job++) void takeTurns();
}
