import { useState } from "preact/hooks";
import { lacksNode } from "../api/errors";
import type { Plan } from "../plan/plan";
import { levelFieldIn } from "../rows/level";
import type { Loaded } from "../state/useLoad";
import { Failure } from "../widgets/Failure";
import { Icon, IconButton } from "../widgets/Icon";
import { formatShort } from "../widgets/numbers";
import type { Field } from "./fields";
import { FieldValues } from "./FieldValues";
import { sidebarOpen } from "./sidebar";
import "./fields.css";

const MOST_SHOWN = 300;

export function FieldSidebar({ plan, fields }: { plan: Plan; fields: Loaded<Field[]> }) {
  const [search, setSearch] = useState("");
  const [chosen, setChosen] = useState<ReadonlyMap<string, boolean>>(new Map());
  const all = fields.value ?? [];
  const level = levelFieldIn(all.map((field) => field.name));
  const firstLabel = all.find((field) => field.isLabel && field.name !== level)?.name;
  const rank = (field: Field) => (field.name === level ? 0 : field.isLabel ? 1 : 2);
  const found = all
    .filter((field) => field.name.toLowerCase().includes(search.toLowerCase()))
    .sort((a, b) => rank(a) - rank(b));

  return (
    <aside class="fields" aria-label="Fields">
      <header>
        <input
          type="search"
          aria-label="Find a field"
          placeholder="Find a field"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        <IconButton icon="close" label="Close the fields" onClick={() => sidebarOpen.set(false)} />
      </header>
      <ul class={fields.loading ? "stale" : undefined}>
        {found.slice(0, MOST_SHOWN).map((field) => {
          const { name } = field;
          const open = chosen.get(name) ?? (name === level || name === firstLabel);
          return (
            <li key={name}>
              <button
                class="field"
                title={name}
                aria-expanded={open}
                onClick={() => setChosen(new Map(chosen).set(name, !open))}
              >
                <Icon name={open ? "down" : "right"} />
                <span class="clip">{name}</span>
                {field.isLabel && <small title="A stream label">{"{}"}</small>}
                <span class="number">{formatShort(field.hits)}</span>
              </button>
              {open && <FieldValues plan={plan} field={field} />}
            </li>
          );
        })}
      </ul>
      {lacksNode(fields.error) ? (
        <p class="note">The fields cannot be read.</p>
      ) : (
        fields.error && <Failure error={fields.error} />
      )}
      {found.length > MOST_SHOWN && (
        <p class="note">Type a name to find the other {found.length - MOST_SHOWN}.</p>
      )}
      {fields.value && found.length === 0 && <p class="note">No fields</p>}
    </aside>
  );
}
