import { languageNamed, LANGUAGES, type Written } from "../route/languages";
import { remembered } from "../state/store";

export interface SavedQuery extends Written {
  name: string;
}

const MOST_RECENT = 50;

const isWritten = (value: Partial<Written> | null) =>
  typeof value?.query === "string" && languageNamed(value.language) !== undefined;
const isSaved = (value: Partial<SavedQuery> | null) => isWritten(value) && typeof value?.name === "string";

export const recent = remembered<Written[]>(
  "history",
  [],
  (value) => Array.isArray(value) && value.every(isWritten),
);
export const saved = remembered<SavedQuery[]>(
  "saved",
  [],
  (value) => Array.isArray(value) && value.every(isSaved),
);

export function noteRun({ language, query }: Written): void {
  if (query === LANGUAGES[language].everything) return;
  const others = recent.value.filter((each) => each.query !== query || each.language !== language);
  recent.set([{ language, query }, ...others].slice(0, MOST_RECENT));
}

export function forget(name: string): void {
  saved.set(saved.value.filter((each) => each.name !== name));
}

export function save(entry: SavedQuery): void {
  saved.set([entry, ...saved.value.filter((each) => each.name !== entry.name)]);
}
