import * as vscode from 'vscode';
import { hex } from '../../emulator/isa/hex';
import { BLOCKS, type ValueNode, valuesIn } from './nodes';
import { registerAtText } from './rows';

/** Lets the user choose a register or field by its name, title or address. */
export function pickValueNode(): Promise<ValueNode | undefined> {
  const all = BLOCKS.flatMap(valuesIn).map((node) => {
    const { name, register, field } = node;
    const description = field
      ? `${register.name} · ${field.title}`
      : `${hex(register.address)} · ${register.title}`;
    return { label: name, description, node };
  });
  const picker = vscode.window.createQuickPick<(typeof all)[number]>();
  picker.placeholder = 'A register or field by name or title, or an address such as 0x48186';
  picker.matchOnDescription = true;
  picker.items = all;
  picker.onDidChangeValue((text) => {
    const register = registerAtText(text);
    const at = all
      .filter(({ node }) => node.register === register)
      .map((item) => ({ ...item, alwaysShow: true }));
    if (register || picker.items.length < all.length) picker.items = register ? at : all;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]?.node);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}
