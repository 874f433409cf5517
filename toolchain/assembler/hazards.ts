// Warnings for code that assembles, but hardly does what its author meant.
import { decode } from '../../emulator/isa/decode';
import { fieldOf, type Form, type Operation } from '../../emulator/isa/form';
import { extHazard, slotHazard } from '../../emulator/isa/hazards';
import type { Problems, Span } from './problems';

/** What the expansions of extended instructions use for intermediate values. */
const SCRATCH = 9;
const IGNORES_OLD_VALUE: readonly Operation[] =
  // prettier-ignore
  ['load', 'move', 'extend', 'readSpecial', 'not', 'scan0', 'scan1', 'swap', 'mirror'];
const LEAVES: readonly Operation[] = ['call', 'jump', 'ret', 'reti', 'retd'];

interface Word {
  readonly word: number;
  readonly form: Form;
}

function writesScratch({ word, form }: Word): boolean {
  const [first] = form.operands;
  if (first?.syntax !== '%rd' || form.operation === 'cmp' || form.operation === 'multiply') return false;
  return form.operation === 'popn' ? fieldOf(first, word) >= SCRATCH : fieldOf(first, word) === SCRATCH;
}

function readsScratch({ word, form }: Word, extended: boolean): boolean {
  if (form.operation === 'pushn' || form.operation === 'popn') return false;
  const replaces = IGNORES_OLD_VALUE.includes(form.operation) || (extended && form.ext === 'register');
  return form.operands.some(
    (operand) =>
      /%r/.test(operand.syntax) &&
      fieldOf(operand, word) === SCRATCH &&
      !(replaces && operand.syntax === '%rd'),
  );
}

/** Follows straight-line code. Give it the instruction statements in address order. */
export class HazardChecker {
  private end = -1;
  private prefixes: Span[] = [];
  private branch?: { readonly form: Form; readonly span: Span };
  /** Whether the source has put a value in the scratch register, and what has overwritten it since. */
  private scratchHeld = false;
  private clobberer?: Span;

  constructor(private readonly problems: Problems) {}

  /** `words` is empty for a statement with an error. */
  check(span: Span, address: number, size: number, words: readonly number[]): void {
    if (address !== this.end || words.length === 0) {
      this.prefixes = [];
      this.branch = undefined;
      this.forgetScratch();
    }
    this.end = address + size;
    const decoded = words.flatMap((word) => {
      const form = decode(word);
      return form ? { word, form } : [];
    });
    const last = decoded.at(-1);
    if (!last) return;
    const leaving = this.branch && LEAVES.includes(this.branch.form.operation);
    this.checkSlot(span, size, last);
    this.checkScratch(span, decoded);
    this.checkPrefixes(span, decoded);
    if (last.form.syntax === 'jp.d %rb')
      this.warn(span, 'On the real chip, jp.d %rb can skip its delay slot. Use jp.');
    this.branch = last.form.delayed ? { form: last.form, span } : undefined;
    if (leaving || (!last.form.delayed && LEAVES.includes(last.form.operation))) this.forgetScratch();
  }

  private checkSlot(span: Span, size: number, { word, form }: Word): void {
    if (!this.branch) return;
    if (size > 2) return this.warn(span, `This expands to ${size / 2} words, but a delay slot holds one.`);
    const hazard = slotHazard(this.branch.form, word);
    const slot = `the delay slot of ${this.branch.form.mnemonic}`;
    if (hazard === 'forbidden-slot') this.warn(span, `${form.syntax} is not allowed in ${slot}.`);
    if (hazard === 'stack-slot') this.warn(span, `%sp has already moved in ${slot}.`);
  }

  private checkPrefixes(span: Span, words: readonly Word[]): void {
    for (const { form } of words) {
      const hazard = extHazard(form, this.prefixes.length);
      if (hazard === 'too-many-ext') {
        this.warn(
          this.prefixes.at(-1)!,
          'This ext has no effect: only the first and the last of a run count.',
        );
      } else if (hazard) {
        for (const prefix of this.prefixes) this.warn(prefix, `This ext has no effect on ${form.syntax}.`);
      }
      if (form.operation === 'ext') this.prefixes.push(span);
      else if (this.prefixes.length > 0) this.prefixes = [];
    }
  }

  private checkScratch(span: Span, words: readonly Word[]): void {
    const steps = words.filter(({ form }) => form.operation !== 'ext');
    const last = steps.at(-1);
    if (!last) return;
    if (this.clobberer && readsScratch(steps[0], this.prefixes.length > 0 || words[0] !== steps[0])) {
      this.warn(this.clobberer, `This expansion overwrites %r9, whose value line ${span.line} still needs.`);
      this.forgetScratch();
    }
    if (writesScratch(last)) {
      this.scratchHeld = true;
      this.clobberer = undefined;
    } else if (steps.some(writesScratch)) {
      const storesAddress =
        last.form.operation === 'store' &&
        last.form.operands.every((field) => fieldOf(field, last.word) === SCRATCH);
      if (storesAddress) this.warn(span, 'This expansion overwrites %r9 with the address before storing it.');
      else if (this.scratchHeld) this.clobberer ??= span;
    }
  }

  private forgetScratch(): void {
    this.scratchHeld = false;
    this.clobberer = undefined;
  }

  private warn(span: Span, message: string): void {
    this.problems.report('warning', span, message);
  }
}
