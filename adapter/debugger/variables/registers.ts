import { REGISTER_NAMES, type RegisterName } from '../../../emulator/cpu/registers';
import { hex } from '../../../emulator/isa/hex';
import { PSR_FIELDS, type PsrField } from '../../../emulator/isa/psr';
import { fieldMask, fieldValue } from '../../../emulator/registers/table';
import { DebuggerError } from '../errors';
import { assignment } from '../expressions/assign';
import { evaluate, type Scope } from '../expressions/evaluate';
import { numberOf } from '../expressions/value';
import { expressionNode } from './expression-node';
import type { ScopeNode, VariableNode } from './node';

function registerValue(name: RegisterName, scope: Scope): number {
  return numberOf(evaluate(`%${name}`, scope));
}

function flagNode(field: PsrField): VariableNode {
  const maximum = 2 ** field.width - 1;
  return {
    name: field.name,
    expression: `(%psr >> ${field.lsb}) & ${maximum}`,
    read: (scope) => ({ text: String(fieldValue(field, registerValue('psr', scope))) }),
    assign(source, scope) {
      const value = numberOf(source);
      if (!Number.isInteger(value) || value < 0 || value > maximum) {
        throw new DebuggerError(`${field.name} takes a value from 0 to ${maximum}.`);
      }
      const psr = `(%psr & ~${fieldMask(field)}) | ${value << field.lsb}`;
      return assignment(evaluate('%psr', scope), evaluate(psr, scope), scope);
    },
  };
}

/** The flags that are set, and the interrupt level: `Z IE IL=3`. */
function describePsr(psr: number): string {
  return PSR_FIELDS.filter((field) => field.width > 1 || fieldValue(field, psr) !== 0)
    .map((field) => (field.width > 1 ? `${field.name}=${fieldValue(field, psr)}` : field.name))
    .join(' ');
}

function registerNode(name: RegisterName): VariableNode {
  return {
    ...expressionNode(`%${name}`),
    name,
    read(scope) {
      const value = registerValue(name, scope);
      return { text: name === 'psr' ? `${hex(value)} [${describePsr(value)}]` : hex(value), address: value };
    },
    children: name === 'psr' ? () => PSR_FIELDS.map(flagNode) : undefined,
  };
}

/** A caller's frame lists only the registers that can be recovered. */
export function registersScope(): ScopeNode {
  return {
    name: 'Registers',
    kind: 'registers',
    children: ({ frame }) =>
      REGISTER_NAMES.filter((name) => !frame || name === 'pc' || name in frame.registers).map(registerNode),
  };
}
