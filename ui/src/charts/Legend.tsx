import type { ComponentChildren } from "preact";

export function Swatch({ color }: { color: string }) {
  return <span class="swatch" style={{ background: `var(${color})` }} />;
}

export interface Key {
  label: string;
  color: string;
  detail?: ComponentChildren;
  onClick?: () => void;
}

export function Legend({ keys }: { keys: Key[] }) {
  return (
    <ul class="legend" aria-label="Legend">
      {keys.map(({ label, color, detail, onClick }) => {
        const Tag = onClick ? "button" : "span";
        return (
          <li key={label + color}>
            <Tag title={label} onClick={onClick}>
              <Swatch color={color} />
              <span class="clip">{label}</span> <span class="muted">{detail}</span>
            </Tag>
          </li>
        );
      })}
    </ul>
  );
}
