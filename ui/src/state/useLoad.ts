import { useEffect, useState } from "preact/hooks";

export type Loader<T> = (signal: AbortSignal) => Promise<T>;

export interface Loaded<T> {
  /** While a new one loads, this is still the last value. */
  value?: T;
  error?: Error;
  loading: boolean;
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** Runs a loader whenever it changes, and again `repeatMs` after each result. Without one, it waits. */
export function useLoad<T>(load: Loader<T> | undefined, repeatMs?: number): Loaded<T> {
  const [last, setLast] = useState<{ of?: Loader<T>; value?: T; error?: Error }>({});
  useEffect(() => {
    if (!load) return;
    const stop = new AbortController();
    let timer: number | undefined;
    const settle = (result: { value?: T; error?: Error }) => {
      if (stop.signal.aborted) return;
      setLast({ of: load, ...result });
      if (repeatMs) timer = window.setTimeout(run, repeatMs);
    };
    const run = () => {
      load(stop.signal).then(
        (value) => settle({ value }),
        (thrown: unknown) => settle({ error: asError(thrown) }),
      );
    };
    run();
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [load, repeatMs]);
  const loading = !load || last.of !== load;
  return { value: last.value, error: loading ? undefined : last.error, loading };
}
