import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

interface Props {
  label: string;
  face: ComponentChildren;
  buttonClass: string;
  children: (close: () => void) => ComponentChildren;
}

const MARGIN = 8;

/** A button that opens a panel beneath itself. Escape, or a click or the focus elsewhere, closes it. */
export function Popover({ label, face, buttonClass, children }: Props) {
  const [open, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const close = () => {
    setOpen(false);
    button.current?.focus();
  };

  useLayoutEffect(() => {
    const [anchor, box] = [button.current, panel.current];
    if (!anchor || !box) return;
    const { right, bottom } = anchor.getBoundingClientRect();
    box.style.left = `${Math.max(MARGIN, Math.min(right, innerWidth - MARGIN) - box.offsetWidth)}px`;
    box.style.top = `${bottom + 4}px`;
    box.style.maxHeight = `${Math.min(520, innerHeight - bottom - 2 * MARGIN)}px`;
    box.focus();
    const stop = new AbortController();
    const closeIfOutside = (event: Event) => {
      if (!event.composedPath().some((target) => target === box || target === anchor)) setOpen(false);
    };
    addEventListener("pointerdown", closeIfOutside, stop);
    addEventListener("focusin", closeIfOutside, stop);
    return () => stop.abort();
  }, [open]);

  return (
    <>
      <button
        ref={button}
        type="button"
        class={buttonClass}
        title={label}
        aria-label={label}
        aria-haspopup="dialog"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {face}
      </button>
      {open && (
        <div
          ref={panel}
          class="popover"
          role="dialog"
          aria-label={label}
          tabIndex={-1}
          onKeyDown={(event) => {
            if (event.key === "Escape") close();
          }}
        >
          {children(close)}
        </div>
      )}
    </>
  );
}
