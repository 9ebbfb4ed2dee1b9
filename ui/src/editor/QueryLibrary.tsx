import { useState } from "preact/hooks";
import { LANGUAGES, type LanguageId, type Written } from "../route/languages";
import { useStore } from "../state/store";
import { Icon, IconButton } from "../widgets/Icon";
import { Popover } from "../widgets/Popover";
import { forget, recent, save, saved } from "./library";

interface Props {
  /** What is in the editor. */
  text: string;
  language: LanguageId;
  onChoose: (chosen: Written) => void;
}

export function QueryLibrary({ text, language, onChoose }: Props) {
  return (
    <Popover label="History and saved queries" face={<Icon name="history" />} buttonClass="icon-button">
      {(close) => (
        <Lists
          text={text}
          language={language}
          onChoose={({ language, query }) => {
            close();
            onChoose({ language, query });
          }}
        />
      )}
    </Popover>
  );
}

function LanguageTag({ of: { language } }: { of: Written }) {
  return language === "logsql" ? null : <small>{LANGUAGES[language].name}</small>;
}

function Lists({ text, language, onChoose }: Props) {
  const [name, setName] = useState("");
  const [savedQueries, recentQueries] = [useStore(saved), useStore(recent)];
  const submit = (event: Event) => {
    event.preventDefault();
    save({ name: name.trim(), language, query: text });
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
          {savedQueries.map((entry) => (
            <div key={entry.name} class="library-entry">
              <button title={entry.query} onClick={() => onChoose(entry)}>
                <strong>{entry.name}</strong>
                <code class="clip muted">{entry.query}</code>
                <LanguageTag of={entry} />
              </button>
              <IconButton icon="close" label={`Delete ${entry.name}`} onClick={() => forget(entry.name)} />
            </div>
          ))}
        </section>
      )}
      <section class="menu" aria-label="Recent">
        <h2>Recent</h2>
        {recentQueries.map((entry) => (
          <button
            key={`${entry.language} ${entry.query}`}
            title={entry.query}
            onClick={() => onChoose(entry)}
          >
            <code class="clip">{entry.query}</code>
            <LanguageTag of={entry} />
          </button>
        ))}
        {recentQueries.length === 0 && <p class="muted">The queries that you run appear here.</p>}
      </section>
    </div>
  );
}
