import { useLayoutEffect, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { useStore } from "../state/store";
import { fromMillis, SECOND, type Span } from "../time/nanos";
import { wallClock } from "../time/zone";
import { formatNumber } from "../widgets/numbers";
import { isDark } from "../widgets/theme";
import { Swatch } from "./Legend";
import { dataOf, optionsOf, type Chart } from "./options";
import "uplot/dist/uPlot.min.css";
import "./charts.css";

interface Props {
  label: string;
  chart: Chart;
  zone: string;
  onZoom?: (span: Span) => void;
}

/** The dragged part of the axis, in whole seconds unless it is short. */
function selected(plot: uPlot): Span {
  const [start, end] = [
    plot.posToVal(plot.select.left, "x"),
    plot.posToVal(plot.select.left + plot.select.width, "x"),
  ];
  const unit = end - start > 10 * SECOND ? SECOND : 1;
  return {
    start: fromMillis(Math.floor(start / unit) * unit),
    end: fromMillis((Math.floor(end / unit) + 1) * unit),
  };
}

export function TimeChart({ label, chart, zone, onZoom }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const [pointed, setPointed] = useState<{ index: number; left: number }>();
  const dark = useStore(isDark);

  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return;
    const size = () => ({ width: element.clientWidth, height: element.clientHeight });
    const point = ({ cursor: { idx, left = -1 }, over }: uPlot) =>
      setPointed(
        typeof idx === "number" && left >= 0 ? { index: idx, left: left + over.offsetLeft } : undefined,
      );
    const zoom = (plot: uPlot) => {
      if (plot.select.width > 0) onZoom?.(selected(plot));
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const plot = new uPlot(
      { ...optionsOf(chart, zone), ...size(), hooks: { setCursor: [point], setSelect: [zoom] } },
      dataOf(chart),
      element,
    );
    const observer = new ResizeObserver(() => plot.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      plot.destroy();
      setPointed(undefined);
    };
  }, [chart, zone, dark, onZoom]);

  const time = pointed && chart.times[pointed.index];
  return (
    <div class="chart">
      <div class="chart-canvas" ref={host} role="img" aria-label={label} />
      {pointed && time !== undefined && (
        <div
          class={`chart-tip ${pointed.left > (host.current?.clientWidth ?? 0) / 2 ? "before" : ""}`}
          role="tooltip"
          style={{ left: `${pointed.left}px` }}
        >
          <p class="muted">{wallClock(time, zone).replace(".000", "")}</p>
          {chart.series.map(({ label, color, values }) => {
            const value = values[pointed.index] ?? null;
            return (
              value !== null && (
                <p key={label + color}>
                  <Swatch color={color} />
                  <span class="clip">{label}</span>
                  <span class="number">{formatNumber(value)}</span>
                </p>
              )
            );
          })}
        </div>
      )}
    </div>
  );
}
