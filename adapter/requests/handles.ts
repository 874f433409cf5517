import { DebuggerError } from '../debugger/errors';

/** Numbers for things that last until the program resumes. None is reused, so a late request gets no wrong data. */
export class Handles<Item> {
  private readonly items = new Map<number, Item>();
  private nextId = 1;

  constructor(private readonly noun: string) {}

  add(item: Item): number {
    this.items.set(this.nextId, item);
    return this.nextId++;
  }

  get(id: number): Item {
    const item = this.items.get(id);
    if (item === undefined) throw new DebuggerError(`That ${this.noun} is no longer available.`);
    return item;
  }

  clear(): void {
    this.items.clear();
  }
}
