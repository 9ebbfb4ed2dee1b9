import { useLayoutEffect } from "preact/hooks";

/** Acts on a plain key that is pressed anywhere but in a field or a dialog. */
export function useShortcut(key: string, act: () => void): void {
  useLayoutEffect(() => {
    const listen = (event: KeyboardEvent) => {
      const isTaken =
        event.target instanceof Element && event.target.closest("input, select, dialog, .editor");
      if (
        event.key !== key ||
        isTaken ||
        event.defaultPrevented ||
        event.ctrlKey ||
        event.metaKey ||
        event.altKey
      )
        return;
      event.preventDefault();
      act();
    };
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, [key, act]);
}
