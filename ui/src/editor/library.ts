import { remembered } from "../state/store";

export interface SavedQuery {
  name: string;
  query: string;
}

const MOST_RECENT = 50;

const isString = (value: unknown) => typeof value === "string";
const isSaved = (value: Partial<SavedQuery> | null) =>
  value !== null && isString(value.name) && isString(value.query);

export const recent = remembered<string[]>(
  "history",
  [],
  (value) => Array.isArray(value) && value.every(isString),
);
export const saved = remembered<SavedQuery[]>(
  "saved",
  [],
  (value) => Array.isArray(value) && value.every(isSaved),
);

export function noteRun(query: string): void {
  if (query !== "*")
    recent.set([query, ...recent.value.filter((each) => each !== query)].slice(0, MOST_RECENT));
}

export function forget(name: string): void {
  saved.set(saved.value.filter((each) => each.name !== name));
}

export function save(entry: SavedQuery): void {
  saved.set([entry, ...saved.value.filter((each) => each.name !== entry.name)]);
}
