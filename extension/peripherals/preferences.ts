import type * as vscode from 'vscode';
import { type Radix, RADIXES } from './rows';

const KEY = 'peripherals';
const VERSION = 1;

interface Stored {
  version: number;
  favourites: string[];
  radix: Radix;
}

/** What the view remembers for a workspace. */
export class Preferences {
  readonly favourites: Set<string>;
  radix: Radix;

  constructor(private readonly storage: vscode.Memento) {
    const found = storage.get<Stored>(KEY);
    const stored = found?.version === VERSION ? found : undefined;
    this.favourites = new Set(stored?.favourites);
    this.radix = stored?.radix ?? RADIXES[0];
  }

  async save(): Promise<void> {
    const stored: Stored = { version: VERSION, favourites: [...this.favourites], radix: this.radix };
    await this.storage.update(KEY, stored);
  }
}
