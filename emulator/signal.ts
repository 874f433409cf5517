export interface Listener<T> {
  /** Whether hearing it would matter just now; always, if absent. Call `demandChanged` when the answer changes. */
  wanted?(): boolean;
  /** May be called while unwanted, if another listener wants it. */
  notify(value: T): void;
}

/** An event that its producer need only work out while somebody wants it. */
export class Signal<T = void> {
  private listeners: Listener<T>[] = [];
  private readonly producers: (() => void)[] = [];

  get wanted(): boolean {
    for (const listener of this.listeners) if (listener.wanted?.() ?? true) return true;
    return false;
  }

  /** Returns a function that ends the listening. */
  listen(listener: Listener<T>): () => void {
    this.listeners = [...this.listeners, listener];
    this.demandChanged();
    return () => {
      this.listeners = this.listeners.filter((other) => other !== listener);
      this.demandChanged();
    };
  }

  on(notify: (value: T) => void): () => void {
    return this.listen({ notify });
  }

  emit(value: T): void {
    for (const listener of this.listeners) listener.notify(value);
  }

  /** Tells the producer whenever `wanted` may have changed. */
  onDemand(replan: () => void): void {
    this.producers.push(replan);
  }

  demandChanged(): void {
    for (const replan of this.producers) replan();
  }

  /** Passes this signal on to another, and that one's demand back, whenever `connected` says so. */
  feed(target: Signal<T>, connected: () => boolean): void {
    target.onDemand(() => this.demandChanged());
    this.listen({
      wanted: () => connected() && target.wanted,
      notify: (value) => {
        if (connected()) target.emit(value);
      },
    });
  }
}
