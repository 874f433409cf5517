import { ADDRESS_MASK, type Arena, PAGE_BITS, REGION_MASK } from '../bus/arena';
import type { Bus } from '../bus/bus';
import type { Size } from '../bus/device';
import { REGION_GRAIN_BITS } from '../bus/regions';
import * as cost from '../bus/timing';
import { mirrorBytes, reverseBytes } from '../isa/arithmetic';
import { decode, FORM_INDEX } from '../isa/decode';
import { appendExt, branchOffset, signedImmediate, stackOffset, unsignedImmediate } from '../isa/ext';
import type { Form } from '../isa/form';
import { extHazard, interlocks, isUnrunnableInSlot, slotHazard } from '../isa/hazards';
import { INSTRUCTIONS } from '../isa/instructions';
import { Vector } from '../registers/vectors';
import * as alu from './alu';
import type { Cpu } from './cpu';
import type { DataPort } from './data-port';
import type { FetchUnit } from './fetch-unit';
import { type Profile, siteOf } from './profile';
import {
  ALR,
  BUDGET,
  DELAYED,
  EXT_COUNT,
  EXT_PREFIX,
  FLAG_Z,
  PC,
  PC_MASK,
  PSR,
  SP,
  SP_MASK,
  UNFINISHED_MAC,
} from './registers';

// The table's operations as numbers. They are declared here because a `switch` only becomes a jump
// table when its cases are literals, and an enum is only inlined within its own file.
// prettier-ignore
enum Op {
  load, store, move, extend, writeSpecial, readSpecial, pushn, popn,
  add, sub, cmp, and, or, xor, not, adc, sbc, addSp, subSp,
  srl, sll, sra, rr, rl, scan0, scan1, swap, mirror, btst, bclr, bset, bnot,
  multiply, mac, div0s, div0u, div1, div2s, div3s,
  branch, call, jump, ret, int, reti, brk, retd, nop, slp, halt, ext, undefined,
}

/** Where an instruction's operands come from. */
// prettier-ignore
enum Mode { none, unsigned, signed, register, memory, stack, branch, postIncrement, shiftField, target }

function modeOf(form: Form): Mode {
  if (form.operands.some(({ kind }) => kind === 'postIncrement')) return Mode.postIncrement;
  if (form.syntax.endsWith('imm4')) return Mode.shiftField;
  return form.syntax.endsWith(' %rb') ? Mode.target : Mode[form.ext];
}

function column(value: (form: Form) => number): Uint8Array {
  return Uint8Array.from([...INSTRUCTIONS.map(value), 0]);
}

/** By form: its `Op` in the low byte, its `Mode` in the next, and its base clocks above. */
const SUMMARIES = Int32Array.from([
  ...INSTRUCTIONS.map((form) => Op[form.operation] | (modeOf(form) << 8) | (form.clocks << 16)),
  Op.undefined,
]);
const SIZES = column(({ size }) => size);
/** How far to shift a value left and back to sign-extend it; 0 for unsigned forms. */
const SIGN_SHIFTS = column(({ size, signed }) => (signed ? 32 - 8 * size : 0));
const UNRUNNABLE_IN_SLOT = column((form) => +isUnrunnableInSlot(form));
const IGNORES_EXT = column((form) => +(extHazard(form, 1) !== undefined));
const ACCESSES_DATA = column(
  ({ operation }) => +/^(load|store|pushn|popn|b(tst|clr|set|not)|call|ret)$/.test(operation),
);
const USUAL_IN_SLOT = column(
  ({ slot, operation }) => +(slot !== 'forbidden' && !/Sp$|Special$/.test(operation)),
);
const UNDEFINED_FORM = INSTRUCTIONS.length;
const DELAYED_REGISTER_JUMP = 0x0780;
const NOP = 0x0000;
const BRK = 0x0400;
const DIV3S = 0x9b00;
const DELAY_BIT = 0x100;

/** The reference engine: one instruction word at a time. */
export class Interpreter {
  /** While there is one, the interpreter keeps it up to date, and returns at hot code. */
  profile: Profile | undefined;
  private atHotCode = false;
  private readonly s: Int32Array;
  private readonly port: DataPort;
  private readonly halves: Uint16Array;
  private readonly costs: Uint8Array;
  private readonly executable: Int32Array;

  constructor(
    private readonly cpu: Cpu,
    arena: Arena,
    private readonly bus: Bus,
    private readonly fetchUnit: FetchUnit,
  ) {
    this.s = cpu.s;
    this.port = cpu.port;
    this.halves = arena.halves;
    this.costs = bus.timing.costs;
    this.executable = bus.fetchTable.entries;
  }

  /** Runs until the slice's budget is used up. Returns true if a jump to hot code came first. */
  run(): boolean {
    this.atHotCode = false;
    if (this.s[UNFINISHED_MAC] !== 0) this.resumeMac();
    const executed = this.execute();
    this.cpu.state.instructions += executed;
    return this.atHotCode;
  }

  /** Returns how many words ran. As a closure, it lets V8 compile `this` and the arrays in as constants. */
  private readonly execute = (): number => {
    const { s, port, cpu, halves, costs, executable, profile } = this;
    let executed = 0;
    // Whatever empties the page tables also ends the slice, so the present page can be remembered.
    let page = -1;
    let codeOffset = 0;
    let fetchClocks = 0;
    while (s[BUDGET] > 0) {
      const pc = s[PC];
      let word: number;
      if (pc >> PAGE_BITS === page) {
        word = halves[(codeOffset + pc) >> 1];
      } else {
        const entry = executable[pc >> PAGE_BITS];
        page = entry === 0 ? -1 : pc >> PAGE_BITS;
        codeOffset = entry & ~REGION_MASK;
        port.row = (entry & REGION_MASK) << cost.ROW_BITS;
        word = entry === 0 ? this.fetchUnit.fetch(pc) : halves[(codeOffset + pc) >> 1];
        if (word < 0) break;
        fetchClocks = costs[port.row + cost.FETCH];
      }

      let form = FORM_INDEX[word];
      let next = (pc + 2) & PC_MASK;
      if (s[DELAYED] !== 0) {
        const usual =
          USUAL_IN_SLOT[form] !== 0 && (this.wordAt((pc - 2) & PC_MASK) & ~15) !== DELAYED_REGISTER_JUMP;
        if (!usual && (form = this.admit(pc, word)) < 0) break;
        next = s[DELAYED] & PC_MASK;
        s[DELAYED] = 0;
      } else if ((form === UNDEFINED_FORM || word === BRK) && (form = this.admit(pc, word)) < 0) {
        break;
      }
      if (page < 0) port.correctFetch(pc);
      const summary = SUMMARIES[form];
      s[BUDGET] -= (summary >> 16) + fetchClocks;
      executed++;

      const op: Op = summary & 0xff;
      const count = s[EXT_COUNT];
      let prefix = 0;
      if (op === Op.ext) {
        if (count === 2) cpu.hazard.emit('too-many-ext');
        s[EXT_PREFIX] = appendExt(count, s[EXT_PREFIX], word);
        s[EXT_COUNT] = count === 0 ? 1 : 2;
        s[PC] = next;
        continue;
      }
      if (count !== 0) {
        if (IGNORES_EXT[form] !== 0) cpu.hazard.emit('ignored-ext');
        prefix = s[EXT_PREFIX];
        s[EXT_COUNT] = s[EXT_PREFIX] = 0;
      }

      // `a` is the left operand and `b` the right one, or the address.
      const rd = word & 15;
      const rs = (word >> 4) & 15;
      const mode: Mode = (summary >> 8) & 0xff;
      let a = s[rd];
      let b = s[rs];
      // prettier-ignore
      switch (mode) {
        case Mode.unsigned: b = unsignedImmediate(prefix, (word >> 4) & 63); break;
        case Mode.signed: b = signedImmediate(count, prefix, (word >> 4) & 63); break;
        case Mode.register: if (count !== 0) { a = b; b = prefix; } break;
        case Mode.memory: b = (b + prefix) & ADDRESS_MASK; break;
        case Mode.stack: b = (s[SP] + stackOffset(count, prefix, (word >> 4) & 63, SIZES[form])) & ADDRESS_MASK; break;
        case Mode.branch: b = (pc + branchOffset(count, prefix, word & 0xff)) & PC_MASK; break;
        case Mode.postIncrement: b &= ADDRESS_MASK; break;
        case Mode.shiftField: b = rs; break;
        case Mode.target: b = a & PC_MASK; break;
      }

      // prettier-ignore
      switch (op) {
        case Op.load: {
          const size = SIZES[form] as Size;
          if ((b & (size - 1)) !== 0) { this.cancel(form); continue; }
          const base = s[rs];
          const shift = SIGN_SHIFTS[form];
          s[rd] = (port.read(b, size, cost.readKind(size)) << shift) >> shift;
          if (mode === Mode.postIncrement) s[rs] = base + size;
          else if (interlocks(this.wordAt(next), rd)) s[BUDGET]--;
          break;
        }
        case Op.store: {
          const size = SIZES[form] as Size;
          if ((b & (size - 1)) !== 0 && !this.bus.map.toleratesMisalignedWrite(b)) { this.cancel(form); continue; }
          port.write(b, size, cost.writeKind(size), a);
          if (mode === Mode.postIncrement) s[rs] += size;
          break;
        }
        case Op.move: s[rd] = b; break;
        case Op.extend: s[rd] = extend(b, form); break;
        case Op.writeSpecial: cpu.writeSlot(PSR + rd, b); break;
        case Op.readSpecial: s[rd] = s[PSR + rs]; break;
        case Op.pushn: this.pushRegisters(rd); break;
        case Op.popn: this.popRegisters(rd); break;

        case Op.add: s[rd] = alu.add(s, a, b, 0); break;
        case Op.sub: s[rd] = alu.subtract(s, a, b, 0); break;
        case Op.cmp: alu.subtract(s, a, b, 0); break;
        case Op.and: s[rd] = alu.logic(s, a & b); break;
        case Op.or: s[rd] = alu.logic(s, a | b); break;
        case Op.xor: s[rd] = alu.logic(s, a ^ b); break;
        case Op.not: s[rd] = alu.logic(s, ~b); break;
        case Op.adc: s[rd] = alu.add(s, a, b, (s[PSR] >> 3) & 1); break;
        case Op.sbc: s[rd] = alu.subtract(s, a, b, (s[PSR] >> 3) & 1); break;
        case Op.addSp: s[SP] = (s[SP] + 4 * (word & 0x3ff)) & SP_MASK; break;
        case Op.subSp: s[SP] = (s[SP] - 4 * (word & 0x3ff)) & SP_MASK; break;

        case Op.srl: s[rd] = alu.logic(s, (a >>> shiftAmount(b)) | 0); break;
        case Op.sll: s[rd] = alu.logic(s, a << shiftAmount(b)); break;
        case Op.sra: s[rd] = alu.logic(s, a >> shiftAmount(b)); break;
        case Op.rr: s[rd] = alu.logic(s, (a >>> shiftAmount(b)) | (a << -shiftAmount(b))); break;
        case Op.rl: s[rd] = alu.logic(s, (a << shiftAmount(b)) | (a >>> -shiftAmount(b))); break;
        case Op.scan0: s[rd] = alu.scanZeros(s, ~b); break;
        case Op.scan1: s[rd] = alu.scanZeros(s, b); break;
        case Op.swap: s[rd] = reverseBytes(b); break;
        case Op.mirror: s[rd] = mirrorBytes(b); break;
        case Op.btst: case Op.bclr: case Op.bset: case Op.bnot: this.operateOnBit(op, b, 1 << rd); break;

        case Op.multiply:
          if (SIZES[form] === 2) s[ALR] = Math.imul(extend(a, form), extend(b, form));
          else alu.multiplyWords(s, a, b, INSTRUCTIONS[form].signed);
          break;
        case Op.mac: this.runMac(word, true); continue;
        case Op.div0s:
        case Op.div0u:
          alu.beginDivision(s, b, op === Op.div0s);
          if (b === 0) { cpu.trap(Vector.zeroDivision, next); continue; }
          break;
        case Op.div1: alu.divideStep(s, b); break;
        case Op.div2s: alu.correctRemainder(s, b); break;
        case Op.div3s: alu.correctQuotient(s); break;

        case Op.branch:
          if (((alu.BRANCH_TRUTH[word >> 9] >> (s[PSR] & 15)) & 1) !== 0) {
            if ((word & DELAY_BIT) === 0) s[BUDGET]--;
            next = this.jump(word, pc, b);
          } else if ((word & DELAY_BIT) !== 0) {
            s[DELAYED] = ((pc + 4) & PC_MASK) | 1;
          }
          break;
        case Op.jump: next = this.jump(word, pc, b); break;
        case Op.call: next = this.call(word, pc, b); break;
        case Op.ret: next = this.return(word, pc); break;
        case Op.int: cpu.enterTrap(Vector.software + rd, next); continue;
        case Op.reti: cpu.returnFromTrap(); continue;
        case Op.brk: cpu.executeBrk(next); continue;
        case Op.retd: cpu.leaveDebugMode(); continue;
        case Op.slp: cpu.enterStandby('slp'); break;
        case Op.halt: cpu.enterStandby('halt'); break;
      }
      s[PC] = next;
      if (profile === undefined) continue;
      if (ACCESSES_DATA[form] !== 0) profile.regions[siteOf(pc)] |= 1 << port.lastEntry;
      if (next !== pc + 2 && (this.atHotCode = profile.countJump(next))) break;
    }
    return executed;
  };

  /** The form that runs for an undefined word, a `brk` or a delay slot; -1 if the machine stops instead. */
  private admit(pc: number, word: number): number {
    const { cpu, fetchUnit } = this;
    // One page of the manual gives `div3s` an rs field, so any value there is accepted.
    const canonical = (word & 0xff0f) === DIV3S ? DIV3S : word;
    const form = FORM_INDEX[canonical];
    const inSlot = this.s[DELAYED] !== 0;
    if (form === UNDEFINED_FORM || (inSlot && UNRUNNABLE_IN_SLOT[form] !== 0)) {
      fetchUnit.refuse(pc, word);
      return -1;
    }
    if (word === BRK && cpu.stopsOnBrk) return fetchUnit.stop('brk') ? -1 : FORM_INDEX[NOP];
    const branch = inSlot ? decode(this.wordAt((pc - 2) & PC_MASK)) : undefined;
    const hazard = branch && slotHazard(branch, canonical);
    if (hazard) cpu.hazard.emit(hazard);
    return form;
  }

  private wordAt(address: number): number {
    const entry = this.executable[address >> PAGE_BITS];
    return entry === 0
      ? (this.bus.peek(address, 2) ?? 0)
      : this.halves[((entry & ~REGION_MASK) + address) >> 1];
  }

  /** An address error takes the instruction's place, and its clocks. */
  private cancel(form: number): void {
    this.s[BUDGET] += INSTRUCTIONS[form].clocks + this.costs[this.port.row + cost.FETCH];
    this.cpu.trap(Vector.addressError, this.s[PC]);
  }

  /** Returns the address of the next word to run. */
  private jump(word: number, pc: number, target: number): number {
    if ((target ^ pc) >> REGION_GRAIN_BITS !== 0) this.port.chargeJump(target);
    if ((word & DELAY_BIT) === 0) {
      this.port.chargeFetch();
      return target;
    }
    this.s[DELAYED] = target | 1;
    return (pc + 2) & PC_MASK;
  }

  private call(word: number, pc: number, target: number): number {
    const delayed = (word & DELAY_BIT) !== 0;
    if (!delayed) this.port.chargeFetch();
    this.port.push((pc + (delayed ? 4 : 2)) & PC_MASK, cost.WRITE_WORD);
    return delayed ? this.jump(word, pc, target) : target;
  }

  private return(word: number, pc: number): number {
    const delayed = (word & DELAY_BIT) !== 0;
    if (!delayed) this.port.chargeFetch();
    const target = this.port.pop(cost.READ_WORD) & PC_MASK;
    return delayed ? this.jump(word, pc, target) : target;
  }

  private pushRegisters(last: number): void {
    this.s[BUDGET] -= last;
    for (let r = last; r >= 0; r--)
      this.port.push(this.s[r], r === last ? cost.WRITE_WORD : cost.WRITE_NEXT_WORD);
  }

  private popRegisters(last: number): void {
    this.s[BUDGET] -= last;
    for (let r = 0; r <= last; r++) this.s[r] = this.port.pop(r === 0 ? cost.READ_WORD : cost.READ_NEXT_WORD);
  }

  private operateOnBit(op: Op, address: number, bit: number): void {
    const { s, port } = this;
    const byte = port.read(address, 1, cost.READ_BYTE);
    if (op === Op.btst) s[PSR] = (s[PSR] & ~FLAG_Z) | (byte & bit ? 0 : FLAG_Z);
    else if (op === Op.bnot) port.write(address, 1, cost.WRITE_BACK, byte ^ bit);
    else port.write(address, 1, cost.WRITE_BACK, op === Op.bset ? byte | bit : byte & ~bit);
  }

  private resumeMac(): void {
    this.port.selectCode(this.s[PC]);
    this.runMac(this.s[UNFINISHED_MAC], false);
  }

  /** Runs at least one round, and leaves the PC on the `mac` if the slice ends before the last. */
  private runMac(word: number, first: boolean): void {
    const { s, port } = this;
    const count = (word >> 4) & 15;
    const left = (count + 1) & 15;
    const right = (count + 2) & 15;
    for (; s[count] !== 0; first = false) {
      const p = s[left] & ADDRESS_MASK;
      const q = s[right] & ADDRESS_MASK;
      if (((p | q) & 1) !== 0) {
        if (first) this.cancel(FORM_INDEX[word]);
        else this.cpu.trap(Vector.addressError, s[PC]);
        return;
      }
      s[BUDGET] -= 2;
      if (!first) port.chargeGap((q - 2) & ADDRESS_MASK, p);
      const a = port.read(p, 2, first ? cost.READ_HALF : cost.READ_NEXT_HALF);
      port.chargeGap(p, q);
      const b = port.read(q, 2, cost.READ_NEXT_HALF);
      alu.accumulate(s, Math.imul((a << 16) >> 16, (b << 16) >> 16));
      s[left] += 2;
      s[right] += 2;
      if (--s[count] !== 0 && s[BUDGET] <= 0) {
        s[UNFINISHED_MAC] = word;
        return;
      }
    }
    s[UNFINISHED_MAC] = 0;
    s[PC] = (s[PC] + 2) & PC_MASK;
  }
}

function shiftAmount(operand: number): number {
  return Math.min(operand & 15, 8);
}

/** Sign- or zero-extends a byte or halfword, as the form says. */
function extend(value: number, form: number): number {
  const shift = SIGN_SHIFTS[form];
  return shift === 0 ? value & (SIZES[form] === 1 ? 0xff : 0xffff) : (value << shift) >> shift;
}
