import { useState } from "preact/hooks";
import { useStore } from "../state/store";
import { Icon, IconButton } from "../widgets/Icon";
import { Popover } from "../widgets/Popover";
import { forget, recent, save, saved } from "./library";

interface Props {
  /** What is in the editor. */
  text: string;
  onChoose: (query: string) => void;
}

export function QueryLibrary({ text, onChoose }: Props) {
  return (
    <Popover label="History and saved queries" face={<Icon name="history" />} buttonClass="icon-button">
      {(close) => (
        <Lists
          text={text}
          onChoose={(query) => {
            close();
            onChoose(query);
          }}
        />
      )}
    </Popover>
  );
}

function Lists({ text, onChoose }: Props) {
  const [name, setName] = useState("");
  const [savedQueries, recentQueries] = [useStore(saved), useStore(recent)];
  const submit = (event: Event) => {
    event.preventDefault();
    save({ name: name.trim(), query: text });
    setName("");
  };
  return (
    <div class="library">
      <form onSubmit={submit}>
        <input
          aria-label="Name"
          placeholder="Name this query"
          value={name}
          onInput={(event) => setName(event.currentTarget.value)}
        />
        <button class="button" disabled={!name.trim() || !text.trim()}>
          Save
        </button>
      </form>
      {savedQueries.length > 0 && (
        <section class="menu" aria-label="Saved">
          <h2>Saved</h2>
          {savedQueries.map(({ name, query }) => (
            <div key={name} class="library-entry">
              <button title={query} onClick={() => onChoose(query)}>
                <strong>{name}</strong>
                <code class="clip muted">{query}</code>
              </button>
              <IconButton icon="close" label={`Delete ${name}`} onClick={() => forget(name)} />
            </div>
          ))}
        </section>
      )}
      <section class="menu" aria-label="Recent">
        <h2>Recent</h2>
        {recentQueries.map((query) => (
          <button key={query} title={query} onClick={() => onChoose(query)}>
            <code class="clip">{query}</code>
          </button>
        ))}
        {recentQueries.length === 0 && <p class="muted">The queries that you run appear here.</p>}
      </section>
    </div>
  );
}
