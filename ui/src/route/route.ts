import { Store } from "../state/store";
import { formatHash, parseHash, type State } from "./state";

export const route = new Store(parseHash(location.hash));

function follow(): void {
  const [before, state] = [route.value, parseHash(location.hash)];
  // A range keeps its identity while it is equal, so that a change of view runs no query.
  const sameRange = formatHash({ ...before, range: state.range }) === formatHash(before);
  route.set(sameRange ? { ...state, range: before.range } : state);
}

addEventListener("popstate", follow);

export const linkTo = (change: Partial<State>): string => formatHash({ ...route.value, ...change });

/** Makes a step that the back button undoes. */
export function go(change: Partial<State>): void {
  if (linkTo(change) === linkTo({})) return;
  history.pushState(null, "", linkTo(change));
  follow();
}
