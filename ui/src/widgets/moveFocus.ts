const STEPS = new Map([
  ["ArrowDown", 1],
  ["j", 1],
  ["ArrowUp", -1],
  ["k", -1],
]);

/** Arrow keys, or j and k, move among a list's elements marked `data-stop`: one in each `data-index`. */
export function moveFocus(event: KeyboardEvent, list: HTMLElement): void {
  const step = STEPS.get(event.key);
  if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
  const stops = [...list.querySelectorAll<HTMLElement>("[data-stop]")];
  const at = stops.findIndex((stop) => stop.closest("[data-index]")?.contains(document.activeElement));
  const top = list.getBoundingClientRect().top;
  const next = at < 0 ? stops.find((stop) => stop.getBoundingClientRect().top >= top) : stops[at + step];
  if (!next) return;
  event.preventDefault();
  next.focus({ preventScroll: true });
  next.scrollIntoView({ block: "nearest" });
}
