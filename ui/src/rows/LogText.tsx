import { counted, formatCount } from "../widgets/numbers";
import { isFrame, piecesOf, type Piece } from "./pieces";

interface Props {
  text: string;
  sought?: RegExp[];
  /** The most characters to show. */
  most: number;
}

const MOST_STYLED_LINES = 1000;

function withFrames(text: string) {
  const lines = text.split(/(?<=\n)/);
  if (lines.length === 1 || lines.length > MOST_STYLED_LINES) return text;
  return lines.map((line) => (isFrame(line) ? <span class="frame">{line}</span> : line));
}

function draw({ text, color, bold, marked }: Piece) {
  const content = marked ? <mark>{text}</mark> : withFrames(text);
  if (!color && !bold) return content;
  // The hue is the log's and the lightness is the theme's, so that every colour can be read.
  const style = {
    color: color && `oklch(from rgb(${color}) var(--ansi-lightness) min(c, 0.16) h)`,
    fontWeight: bold ? 700 : undefined,
  };
  return <span style={style}>{content}</span>;
}

export function LogText({ text, sought = [], most }: Props) {
  return (
    <>
      {piecesOf(text.slice(0, most), sought).map(draw)}
      {text.length > most && <span class="muted"> … {formatCount(text.length - most)} more characters</span>}
    </>
  );
}

/** The first line, and how many follow it. */
export function FirstLine({ text, sought }: Omit<Props, "most">) {
  const [first = "", ...rest] = text.trim().split(/\r?\n/);
  return (
    <>
      <span class="clip">
        <LogText text={first} sought={sought} most={1000} />
      </span>
      {rest.length > 0 && <span class="more-lines">+{counted(rest.length, "line")}</span>}
    </>
  );
}
