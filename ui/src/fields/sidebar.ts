import { remembered, Store } from "../state/store";

/** On a phone the sidebar covers the results, so there it always starts closed. */
export const sidebarOpen = matchMedia("(max-width: 760px)").matches
  ? new Store(false)
  : remembered("sidebar", true, (value) => typeof value === "boolean");
