// Firmware checks as users name and read them.
import { ALL_CHECKS } from '../../../emulator/checks/catalogue';
import type { Finding } from '../../../emulator/checks/checks';
import { hex } from '../../../emulator/isa/hex';
import { formatDiagnostic } from '../../../toolchain/diagnostics';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { suggestion } from '../../../toolchain/suggest';

/** By id; `all` stands for every check that is not named. */
export type CheckSettings = Readonly<Record<string, boolean>>;

/** What is wrong with an id, if anything. */
export function checkIdProblem(id: string): string | undefined {
  const known = ['all', ...ALL_CHECKS.map((check) => check.id)];
  if (known.includes(id)) return undefined;
  const advice = suggestion(id, known) || ' They are listed in docs/firmware-checks.md.';
  return `There is no firmware check "${id}".${advice}`;
}

/** At its source line or, with none, at its address. */
export function formatFinding({ check, address, message }: Finding, index: ProgramIndex): string {
  const name = index.nameOf(address);
  const { file, line } = index.lineAt(address) ?? { file: name ? `${hex(address)} <${name}>` : hex(address) };
  return formatDiagnostic({
    severity: 'warning',
    file,
    line,
    message: `${message} ${check.fix} [${check.id}]`,
  });
}
