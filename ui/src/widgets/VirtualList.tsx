import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from "@tanstack/virtual-core";
import type { ComponentChildren } from "preact";
import { useCallback, useEffect, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { moveFocus } from "./moveFocus";
import { useShortcut } from "./useShortcut";

interface Props {
  label: string;
  count: number;
  keyOf: (index: number) => string | number;
  render: (index: number) => ComponentChildren;
  header?: ComponentChildren;
  footer?: ComponentChildren;
  minWidth?: string;
  onNearEnd?: () => void;
  onScrolled?: () => void;
}

const LINE_PIXELS = 24;

/** A list that keeps only the items in sight in the page. They may have any height. */
export function VirtualList({
  label,
  count,
  keyOf,
  render,
  header,
  footer,
  minWidth,
  onNearEnd,
  onScrolled,
}: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  const [, redraw] = useReducer<number, undefined>((version) => version + 1, 0);
  const options = {
    count,
    getItemKey: keyOf,
    getScrollElement: useCallback(() => scroller.current, []),
    estimateSize: () => LINE_PIXELS,
    overscan: 12,
    observeElementRect,
    observeElementOffset,
    scrollToFn: elementScroll,
    useAnimationFrameWithResizeObserver: true,
    onChange: () => redraw(undefined),
  };
  const [list] = useState(() => new Virtualizer<HTMLDivElement, HTMLDivElement>(options));
  list.setOptions(options);
  useLayoutEffect(() => list._didMount(), [list]);
  useLayoutEffect(() => list._willUpdate());

  useShortcut("j", () => scroller.current?.contains(document.activeElement) || scroller.current?.focus());

  const items = list.getVirtualItems();
  const isNearEnd = (items.at(-1)?.index ?? -Infinity) >= count - 20;
  useEffect(() => {
    if (isNearEnd) onNearEnd?.();
  }, [isNearEnd, onNearEnd]);

  return (
    <div
      ref={scroller}
      class="virtual"
      role="region"
      aria-label={label}
      tabIndex={0}
      onKeyDown={(event) => moveFocus(event, event.currentTarget)}
      onScroll={(event) => {
        if (event.currentTarget.scrollTop > 0) onScrolled?.();
      }}
    >
      <div style={{ minWidth }}>
        {header}
        <div style={{ height: `${list.getTotalSize()}px` }}>
          <div role="list" style={{ transform: `translateY(${items[0]?.start ?? 0}px)` }}>
            {items.map(({ key, index }) => (
              <div
                key={key}
                ref={list.measureElement}
                data-index={index}
                role="listitem"
                aria-posinset={index + 1}
                aria-setsize={count}
              >
                {render(index)}
              </div>
            ))}
          </div>
        </div>
      </div>
      {footer}
    </div>
  );
}
