import { hex } from '../../../emulator/isa/hex';
import type { ProgramIndex } from '../../../toolchain/program-index';

/** A function, or whatever else gets called. */
export interface Routine {
  readonly name: string;
  readonly address: number;
  calls: number;
  /** The function that the symbols place it in, if it begins at a mere label. */
  within?: Routine;
}

/** The counts of one instruction word. */
export class Site {
  count = 0;
  clocks = 0;
  taken = 0;
  /** The site that last ran after this one, which saves most look-ups. */
  successor: Site | undefined = undefined;

  constructor(
    readonly address: number,
    /** Undefined for code that belongs to whoever jumped there. */
    readonly owner: Routine | undefined,
  ) {}
}

/** The sites and routines of a program, made as they are met. */
export class CodeMap {
  readonly sites = new Map<number, Site>();
  readonly routines = new Map<number, Routine>();
  /** Stands for all code that the program says nothing about, so that a runaway PC takes no memory. */
  readonly nowhere = new Site(-1, undefined);

  constructor(readonly index: ProgramIndex) {}

  siteAt(address: number): Site {
    let site = this.sites.get(address);
    if (site) return site;
    const owner = this.ownerOf(address);
    if (!owner && !this.index.lineAt(address)) return this.nowhere;
    this.sites.set(address, (site = new Site(address, owner)));
    return site;
  }

  /** A local label begins no routine until it is called: most are the heads of loops. */
  ownerOf(address: number): Routine | undefined {
    const compiled = this.index.cFunctionAt(address);
    if (compiled) return this.routineAt(compiled.entry, compiled.name);
    const symbol = this.index.functionAt(address);
    const owns = symbol && (symbol.kind === 'function' || (symbol.global && symbol.address === address));
    return owns ? this.routineAt(symbol.address, symbol.name) : undefined;
  }

  /** What a call or trap enters. A handler often begins at a local label after some other function. */
  entryAt(address: number, owner: Routine | undefined): Routine {
    if (owner && (owner.address === address || this.index.symbolAt(address)?.offset !== 0)) return owner;
    const routine = this.routineAt(address);
    routine.within = owner;
    return routine;
  }

  routineAt(address: number, name?: string): Routine {
    let routine = this.routines.get(address);
    if (!routine) {
      routine = {
        name: name ?? this.index.nameOf(address) ?? hex(address),
        address,
        calls: 0,
        within: undefined,
      };
      this.routines.set(address, routine);
    }
    return routine;
  }
}
