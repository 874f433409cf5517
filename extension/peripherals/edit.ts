import * as vscode from 'vscode';
import type { ValueNode } from './nodes';
import { isWritable, type Radix, valueOf, valueText } from './rows';
import type { Subject } from './tree';

async function askForValue(node: ValueNode, { reading }: Subject, radix: Radix): Promise<string | undefined> {
  const { name, register, field } = node;
  const title = `${name}: ${(field ?? register).title}`;
  const limit = 2 ** (field?.width ?? 8 * register.size) - 1;
  if (field?.values) {
    const present = String(valueOf(node, reading!));
    const choices = Object.entries(field.values).map(([code, label]) => ({
      label,
      description: code === present ? `${code} · present value` : code,
      code,
    }));
    if (choices.length <= limit) choices.push({ label: 'Another value…', description: '', code: '' });
    const choice = await vscode.window.showQuickPick(choices, { title, matchOnDescription: true });
    if (choice?.code !== '') return choice?.code;
  }
  return vscode.window.showInputBox({
    title,
    prompt: `A number or expression from 0 to ${limit}`,
    value: valueText(node, reading!, radix),
  });
}

/** Asks for a value and writes it. If the chip does not take it, says why and offers the way round. */
export async function edit(node: ValueNode, subject: Subject, radix: Radix): Promise<void> {
  const { name } = node;
  if (!isWritable(node)) return void vscode.window.showWarningMessage(`${name} is read-only.`);
  const value = await askForValue(node, subject, radix);
  if (!value?.trim()) return;
  for (let unlock = false; ; unlock = true) {
    const { reason, remedy } = await subject.link.request('s1c33/writePeripheral', { name, value, unlock });
    if (!reason || !(await vscode.window.showWarningMessage(reason, ...(remedy ? [remedy] : [])))) return;
  }
}
