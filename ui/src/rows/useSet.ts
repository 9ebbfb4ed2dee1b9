import { useState } from "preact/hooks";

/** A set, and a function that puts an item in or takes it out. */
export function useSet<T>(): [ReadonlySet<T>, (item: T) => void] {
  const [items, setItems] = useState<ReadonlySet<T>>(new Set());
  const toggle = (item: T) => {
    const changed = new Set(items);
    if (!changed.delete(item)) changed.add(item);
    setItems(changed);
  };
  return [items, toggle];
}
