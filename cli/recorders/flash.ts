import type { Command } from 'commander';
import { InputError } from '../../toolchain/diagnostics';
import type { ApplicationFile } from '../../toolchain/piece/application';

export interface FlashFlags {
  readonly application?: string;
  readonly applicationName?: string;
  readonly startup?: boolean;
  readonly saveFlash?: string;
  readonly force?: boolean;
}

export function withFlashFlags(command: Command): Command {
  return command
    .option('--application <file>', "add a .pex, ELF or SRF to a copy of a P/ECE image's file system")
    .option('--application-name <name>', 'its name there (default: its own, as .pex)')
    .option('--startup', 'store the application as startup.pex')
    .option('--save-flash <file>', 'write the flash when the run ends, as .pfi or a raw image')
    .option('--force', 'let --save-flash overwrite a file that was loaded');
}

export function applicationOf({
  application,
  applicationName,
  startup,
}: FlashFlags): ApplicationFile | undefined {
  if (application !== undefined) return { path: application, name: applicationName, startup };
  if (applicationName === undefined && !startup) return undefined;
  throw InputError.at('s1c33', '--application-name and --startup need --application');
}
