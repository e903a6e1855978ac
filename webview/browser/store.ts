import { useSyncExternalStore } from 'react';

/** A value that components follow. */
export class Store<Value extends object> {
  private readonly listeners = new Set<() => void>();

  constructor(public value: Value) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  set(change: Partial<Value>): void {
    this.value = { ...this.value, ...change };
    for (const listener of this.listeners) listener();
  }
}

export function useStore<Value extends object>(store: Store<Value>): Value {
  return useSyncExternalStore(store.subscribe, () => store.value);
}

/** Unsent words outlast a reload and a fresh sign-in, in this tab alone. */
export function keptState(key: string) {
  return {
    get: (): unknown => JSON.parse(sessionStorage.getItem(key) ?? 'null') ?? undefined,
    set: (value: unknown) => sessionStorage.setItem(key, JSON.stringify(value)),
  };
}
