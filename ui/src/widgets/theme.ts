import { remembered, Store } from "../state/store";

const system = matchMedia("(prefers-color-scheme: dark)");

/** Null follows the system. */
const chosen = remembered<boolean | null>("dark", null, (value) => typeof value === "boolean");

export const isDark = new Store(false);

function apply(): void {
  const dark = chosen.value ?? system.matches;
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  isDark.set(dark);
}

export function toggleTheme(): void {
  const dark = !isDark.value;
  chosen.set(dark === system.matches ? null : dark);
}

chosen.subscribe(apply);
system.addEventListener("change", apply);
apply();
