type Example = readonly [command: string, purpose: string];

function examples(...list: Example[]): string {
  const entries = list.map(([command, purpose]) => `  ${purpose}:\n    s1c33 ${command}`);
  return `\nExamples:\n${entries.join('\n')}`;
}

const RUN_STATUSES = `
Exit status:
  0    the firmware reported 0
  1    it reported another code
  2    bad usage or input
  3    a CPU fault, or standby that nothing can end
  70   an internal error
  124  a limit was reached
  141  the reader of standard output left`;

/** What follows the options in each command's help. */
export const HELP = {
  s1c33: examples(
    ['run main.s', 'Assemble a source file and run it'],
    ['asm main.s -o rom.bin', 'Build a ROM image'],
    ['run --help', 'List the options of a command'],
  ),
  run: `${examples(
    ['run firmware.elf', 'Run until the firmware exits'],
    ['run main.s --max-cycles 2e7 --stats', 'Run for at most 20 million clocks, and print counts'],
    ['run main.s --max-cycles 1e6 --vcd pins.vcd', 'Record the pins'],
    ['run firmware.elf --coverage lcov.info', 'Measure coverage'],
  )}\n${RUN_STATUSES}`,
  asm: examples(
    ['asm main.s -o rom.bin', 'Build a ROM image'],
    ['asm main.s -D DEBUG -o firmware.elf --map firmware.map', 'Define a name, and keep the symbols'],
  ),
  disasm: examples(
    ['disasm firmware.elf', 'List a program'],
    ['disasm --source rom.bin', 'Turn a ROM image into source'],
  ),
  svd: examples(['svd -o S1C33209.svd', 'Write the description to a file']),
  dap: examples(['dap', "Give this as the debug adapter's command in an editor"]),
};
