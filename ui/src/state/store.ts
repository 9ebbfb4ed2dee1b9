import { useLayoutEffect, useState } from "preact/hooks";

/** A value that components can follow. */
export class Store<T> {
  private readonly listeners = new Set<() => void>();

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    this.current = value;
    this.listeners.forEach((listener) => listener());
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, show] = useState(store.value);
  useLayoutEffect(() => {
    show(store.value);
    return store.subscribe(() => show(store.value));
  }, [store]);
  return store.value;
}

/** A store that the browser keeps. Where storage is forbidden or full, it lasts as long as the page. */
export function remembered<T>(
  name: string,
  initial: T,
  isValid: (value: unknown) => boolean,
  area: "localStorage" | "sessionStorage" = "localStorage",
): Store<T> {
  // Servers behind one proxy share an origin, and must not get each other's credentials.
  const key = `cordwood:${location.pathname.replace(/index\.html$/, "")}:${name}`;
  const read = (): T => {
    try {
      const value: unknown = JSON.parse(window[area].getItem(key) ?? "");
      return isValid(value) ? (value as T) : initial;
    } catch {
      return initial;
    }
  };
  const store = new Store(read());
  store.subscribe(() => {
    try {
      window[area].setItem(key, JSON.stringify(store.value));
    } catch {
      // The value still holds for this page.
    }
  });
  addEventListener("storage", (event) => {
    if (event.key === key) store.set(read());
  });
  return store;
}
