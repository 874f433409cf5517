import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { CHECKS_BY_TOPIC } from '../../emulator/checks/catalogue';
import type { Check } from '../../emulator/checks/checks';
import { PROJECT_ROOT } from './script';

export const CHECKS_PAGE = path.join(PROJECT_ROOT, 'docs', 'firmware-checks.md');

const INTRODUCTION = `<!-- Generated from emulator/checks/ by \`npm run checks-page\`. -->

# Firmware checks

The real chip punishes many mistakes silently. The emulator reports them, once for each check and place, on standard error or in the Debug Console:

\`\`\`
FILE:LINE: warning: What happened. The fix. [ID]
\`\`\`

Code with no source line is named by its address and symbol. A check changes neither the emulation nor the exit status, and writes made from the debugger trip none.

| To | \`s1c33 run\` | launch.json |
| - | - | - |
| Switch one off | \`--no-check ID\` | \`"checks": { "ID": false }\` |
| Switch one on | \`--check ID\` | \`"checks": { "ID": true }\` |
| Switch all off | \`--no-check all\` | \`"checks": { "all": false }\` |
| Switch all on | \`--check all\` | \`"checks": { "all": true }\` |

A check that is named wins over \`all\`. Those marked opt-in slow the machine down, and are off until asked for.
`;

function row({ id, title, fix, optIn }: Check): string {
  const plain = (text: string): string => text.replace(/[\\|*<[]/g, '\\$&');
  return `| \`${id}\`${optIn ? ' (opt-in)' : ''} | ${plain(title)} | ${plain(fix)} |`;
}

export async function buildChecksPage(): Promise<string> {
  const sections = Object.entries(CHECKS_BY_TOPIC).map(([topic, checks]) =>
    [`## ${topic}\n`, '| Id | Mistake | Fix |', '| - | - | - |', ...Object.values(checks).map(row)].join(
      '\n',
    ),
  );
  const options = { ...(await resolveConfig(CHECKS_PAGE)), filepath: CHECKS_PAGE };
  return format([INTRODUCTION, ...sections].join('\n\n'), options);
}
