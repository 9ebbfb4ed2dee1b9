import type { FunctionComponent } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { Client } from "../api/client";
import { authorization, refused } from "../api/credentials";
import { linkTo, route } from "../route/route";
import type { State } from "../route/state";
import { RulesPage } from "../rules/RulesPage";
import { SearchPage } from "../search/SearchPage";
import { useStore } from "../state/store";
import { StatusPage } from "../status/StatusPage";
import logo from "./logo.svg";
import { SignIn } from "./SignIn";
import { TenantPicker } from "./TenantPicker";
import { ThemeButton } from "./ThemeButton";
import "./app.css";

interface Page {
  path: string;
  name: string;
  Content: FunctionComponent<{ client: Client; state: State }>;
}

const PAGES: [Page, ...Page[]] = [
  { path: "", name: "Search", Content: SearchPage },
  { path: "rules", name: "Rules", Content: RulesPage },
  { path: "status", name: "Status", Content: StatusPage },
];

export function App() {
  const state = useStore(route);
  const credentials = useStore(authorization);
  const needsSignIn = useStore(refused);
  const client = useMemo(
    () => new Client(state.tenant, credentials, state.partial),
    [state.tenant, credentials, state.partial],
  );
  const page = PAGES.find(({ path }) => path === state.page) ?? PAGES[0];

  useEffect(() => {
    const subject = page.path === "" && state.query !== "*" ? state.query.slice(0, 80) : page.name;
    document.title = `${subject} · Cordwood`;
  }, [page, state.query]);

  return (
    <>
      <header class="top">
        <a class="brand" href="#/" aria-label="Cordwood">
          <img src={logo} alt="" />
          <span>Cordwood</span>
        </a>
        {!needsSignIn && (
          <>
            <nav>
              {PAGES.map(({ path, name }) => (
                <a
                  key={path}
                  href={linkTo({ page: path })}
                  aria-current={path === page.path ? "page" : undefined}
                >
                  {name}
                </a>
              ))}
            </nav>
            <TenantPicker client={client} />
            {credentials && (
              <button class="quiet" onClick={() => authorization.set("")}>
                Sign out
              </button>
            )}
          </>
        )}
        <ThemeButton />
      </header>
      {needsSignIn ? (
        <SignIn />
      ) : (
        <page.Content key={[state.tenant, credentials, state.partial].join()} client={client} state={state} />
      )}
    </>
  );
}
