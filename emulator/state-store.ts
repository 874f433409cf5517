/** Plain data: what a device may keep as its state. */
export type Data = number | boolean | string | null | Data[] | { [key: string]: Data };

export type SavedState = Readonly<Record<string, Data>>;

function copy<T extends Data>(data: T): T {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(copy) as T;
  const result: Record<string, Data> = {};
  for (const key of Object.keys(data)) result[key] = copy((data as Record<string, Data>)[key]);
  return result as T;
}

/** Knows every device's state by name, and so can snapshot all of it. */
export class StateStore {
  private readonly parts = new Map<string, { save(): Data; restore(saved: Data): void }>();
  private readonly restoreListeners: (() => void)[] = [];

  /** Restoring replaces the object's properties, so do not keep references to nested values. */
  track<T extends Record<string, Data>>(name: string, state: T): T {
    this.add(
      name,
      () => copy(state),
      (saved) => Object.assign(state, copy(saved)),
    );
    return state;
  }

  trackArray<T extends Int32Array | Uint16Array | Uint8Array>(name: string, array: T): T {
    this.add(
      name,
      () => Array.from(array),
      (saved) => array.set(saved),
    );
    return array;
  }

  add<T extends Data>(name: string, save: () => T, restore: (saved: T) => void): void {
    if (this.parts.has(name)) throw new Error(`Two devices keep their state as "${name}".`);
    this.parts.set(name, { save, restore });
  }

  /** For rebuilding whatever is derived from the state, once all of it is back. */
  afterRestore(listener: () => void): void {
    this.restoreListeners.push(listener);
  }

  save(): SavedState {
    const saved: Record<string, Data> = {};
    for (const [name, part] of this.parts) saved[name] = part.save();
    return saved;
  }

  restore(saved: SavedState): void {
    for (const [name, part] of this.parts) part.restore(saved[name]);
    for (const listener of this.restoreListeners) listener();
  }
}
