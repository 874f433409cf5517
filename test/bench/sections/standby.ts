import { measureEngines, ownWorkload, printHeader, printRow } from '../measure';

export function standby(runs: number): void {
  printHeader('A day of SLEEP', 'Translator, ms', 'Interpreter, ms');
  for (const [title, name] of [
    ['woken every second', 'sleep-day'],
    ['woken once', 'sleep-day-once'],
  ]) {
    const { translator, interpreter } = measureEngines(ownWorkload(name, 'generic'), runs);
    printRow(title, translator.seconds * 1000, interpreter.seconds * 1000);
  }
}
