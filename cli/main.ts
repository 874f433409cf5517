// The commands are imported statically: only within one chunk does webpack turn imports into plain
// references, which the emulator's hot paths need.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { imageAddress, type ImageFile } from '../adapter/debugger/launch/images';
import { SPEED_CHOICES, speedOf } from '../adapter/debugger/control/pacer';
import { serveDap } from '../adapter/main';
import { ENGINES } from '../emulator/machine';
import manifest from '../package.json';
import { InputError } from '../toolchain/diagnostics';
import { asm } from './asm';
import { withAssemblerFlags } from './assembler-flags';
import { disasm } from './disasm';
import { EXIT_STATUS } from './exit-status';
import { HELP } from './help';
import { withFlashFlags } from './recorders/flash';
import { report, tolerateClosedOutput } from './output';
import { run, type RunOptions } from './run';
import { svd } from './svd';

const PROGRAM = 'ELF, S-records, Intel HEX, a raw ROM image or assembly source';

function parseCount(text: string): number {
  const count = text.trim() === '' ? NaN : Number(text.replaceAll('_', ''));
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new InvalidArgumentError('Give a whole number, such as 20000000, 2e7 or 0x1000.');
}

function parseSpeed(text: string): number {
  const speed = speedOf(text);
  if (speed !== undefined) return speed;
  throw new InvalidArgumentError(`Give ${SPEED_CHOICES}.`);
}

/** `FILE` or `FILE@ADDRESS`. An `@` before anything but a number is part of the name. */
function appendImage(text: string, earlier: readonly ImageFile[] = []): ImageFile[] {
  const at = text.lastIndexOf('@');
  const address = at > 0 ? imageAddress(text.slice(at + 1)) : undefined;
  return [...earlier, { path: address === undefined ? text : text.slice(0, at), address }];
}

const checks = new Map<string, boolean>();
const cli = new Command('s1c33')
  .description('Run, assemble, disassemble and debug Epson S1C33209/221/222 firmware.')
  .version(manifest.version)
  .addHelpText('after', HELP.s1c33)
  .exitOverride();

withFlashFlags(withAssemblerFlags(cli.command('run')))
  .description('run a program')
  .argument('[program]', `${PROGRAM}; with --state, optional and only for its symbols`)
  .option('--load-file <file[@address]>', 'load another image; may be repeated', appendImage)
  .option('--symbol-file <file[@address]>', 'read only symbols and lines; may be repeated', appendImage)
  .option('--board <name|file>', 'a built-in board or a board file (default: generic)')
  .option('--max-cycles <n>', 'stop after this many CPU clocks', parseCount)
  .addOption(
    new Option('--engine <name>', 'what executes the instructions').choices(ENGINES).default('translator'),
  )
  .option('--speed <speed>', `${SPEED_CHOICES} (default: unlimited)`, parseSpeed)
  .option('--stimulus <file>', 'drive pins, voltages, serial input, NMI and reset at given times')
  .option('--state <file>', 'go on from a saved state')
  .option('--save-state <file>', 'save the machine when the run ends')
  .option('--vcd <file>', 'write pins, serial bytes and interrupt activity as a value change dump')
  .option(
    '--signal <name...>',
    'what --vcd writes, such as P23, SOUT0, TXD0 or handler (default: all but BCLK)',
  )
  .option('--screenshot <file>', "write the board's display as a PNG when the run ends")
  .option('--wav <file>', "write the sound of the board's speaker")
  .option('--profile <file>', 'write the clocks of each call path as a .cpuprofile')
  .option('--coverage <file>', 'write line, function and branch coverage as LCOV')
  .option('--report <file>', 'write clocks, coverage, stack use and interrupt timing as JSON')
  .option('--check <id>', 'switch a firmware check on, or "all"; may be repeated')
  .option('--no-check <id>', 'switch a firmware check off, or "all"; may be repeated')
  .on('option:check', (id: string) => checks.set(id, true))
  .on('option:no-check', (id: string) => checks.set(id, false))
  .option('--stats', 'print counts, speed and memory on standard error')
  .addHelpText('after', HELP.run)
  .action(async (program: string | undefined, options: RunOptions) => {
    process.exitCode = await run(program, { ...options, checks: Object.fromEntries(checks) });
  });

withAssemblerFlags(cli.command('asm'))
  .description('assemble and link source files')
  .argument('<source...>', 'assembly source files')
  .requiredOption('-o, --output <file>', 'the image to write: .bin, .elf, .mot or .hex')
  .option('--listing <file>', 'also write each source line with its address and bytes')
  .option('--map <file>', 'also write the addresses of sections and symbols')
  .addHelpText('after', HELP.asm)
  .action(asm);

withAssemblerFlags(cli.command('disasm'))
  .description('print a listing of a program')
  .argument('<program>', PROGRAM)
  .option('--source', 'print source, with labels, that assembles to the same bytes')
  .addHelpText('after', HELP.disasm)
  .action(disasm);

cli
  .command('svd')
  .description('describe the I/O registers in CMSIS-SVD')
  .option('-o, --output <file>', 'the file to write (default: standard output)')
  .addHelpText('after', HELP.svd)
  .action(svd);

cli
  .command('dap')
  .description('serve the Debug Adapter Protocol on standard input and output')
  .addHelpText('after', HELP.dap)
  .action(serveDap);

function crash(error: unknown): never {
  report(`s1c33: internal error: ${String(error).split('\n')[0]}`);
  process.exit(EXIT_STATUS.internalError);
}

process.on('uncaughtException', crash);
tolerateClosedOutput();
cli.parseAsync().catch((error: unknown) => {
  if (error instanceof InputError) report(error.message);
  else if (!(error instanceof CommanderError)) crash(error);
  const askedForHelp = error instanceof CommanderError && error.exitCode === 0;
  process.exitCode = askedForHelp ? EXIT_STATUS.success : EXIT_STATUS.badInput;
});
