import { PC } from '../cpu/registers';
import {
  EXIT_SLOT,
  FUEL_ADDRESS,
  HANDLE_BITS,
  HANDLE_MASK,
  HOST_FUNCTIONS,
  LOCAL_COUNT,
  lookUpEntry,
  SIGNATURES,
  UNIT_SIGNATURE,
} from './abi';
import { Code, encodeModule, type ModuleDescription, Op } from './wasm';

export interface HostFunctions {
  read: (address: number, size: number, kind: number) => number;
  write: (address: number, size: number, kind: number, value: number) => void;
}

const DISPATCHER_SIGNATURES = [UNIT_SIGNATURE, { parameters: [], results: [] }];

/** Calls unit after unit, for as long as the PC lands on translated code. */
function dispatcher(): ModuleDescription {
  const [pc, handle, fuel] = [0, 1, 2];
  const code = new Code().loadAt(FUEL_ADDRESS, Op.load64).set(fuel);
  const done = code.open(Op.block);
  const again = code.open(Op.loop);
  lookUpEntry(code.loadAt(4 * PC).set(pc), pc)
    .tee(handle)
    .op(Op.eqz)
    .branch(done, Op.brIf);
  code.get(fuel).get(handle).with(Op.and, HANDLE_MASK).get(handle).with(Op.shrU, HANDLE_BITS);
  code.op(Op.callIndirect).unsigned(0).unsigned(0).set(fuel);
  code
    .loadAt(4 * EXIT_SLOT)
    .op(Op.eqz)
    .branch(again, Op.brIf);
  code.close().close().storeAt(FUEL_ADDRESS, fuel, Op.store64);
  return {
    signatures: DISPATCHER_SIGNATURES,
    functions: [],
    table: 'units',
    locals: [2, 1],
    code: code.finish(),
  };
}

/** Compiles units and runs them. The constructor throws where code generation is forbidden. */
export class Runtime {
  readonly run: () => void;
  private readonly units: WebAssembly.Table;
  private readonly imports: WebAssembly.Imports;

  constructor(memory: WebAssembly.Memory, unitCount: number, host: HostFunctions) {
    this.units = new WebAssembly.Table({ element: 'anyfunc', initial: unitCount });
    this.imports = { host: { memory, units: this.units, ...host } };
    this.run = this.compile(dispatcher());
  }

  install(unit: number, code: Uint8Array): void {
    this.units.set(
      unit,
      this.compile({ signatures: SIGNATURES, functions: HOST_FUNCTIONS, locals: [LOCAL_COUNT, 0], code }),
    );
  }

  remove(unit: number): void {
    this.units.set(unit, null);
  }

  private compile(description: ModuleDescription): () => void {
    return new WebAssembly.Instance(new WebAssembly.Module(encodeModule(description)), this.imports).exports
      .run as () => void;
  }
}
