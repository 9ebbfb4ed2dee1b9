import { useCallback, useState } from "preact/hooks";
import { Client } from "../api/client";
import { go } from "../route/route";
import { parseTenant } from "../route/state";
import { useLoad } from "../state/useLoad";
import { Icon } from "../widgets/Icon";
import { Popover } from "../widgets/Popover";

/** The tenant that the server uses, which for a request that names none is the user's first. */
const tenantInUse = (client: Client, signal: AbortSignal) =>
  client.apart().request("select/logsql/parse", { query: "*" }, signal, async (response) => {
    await response.text();
    return `${response.headers.get("AccountID") ?? 0}:${response.headers.get("ProjectID") ?? 0}`;
  });

async function tenantsWithLogs(signal: AbortSignal): Promise<string[]> {
  const tenants = await new Client("").json<{ account_id: number; project_id: number }[]>(
    "select/tenant_ids",
    {},
    signal,
  );
  return tenants.map((tenant) => `${tenant.account_id}:${tenant.project_id}`);
}

export function TenantPicker({ client }: { client: Client }) {
  const inUse = useLoad(useCallback((signal: AbortSignal) => tenantInUse(client, signal), [client]));
  const current = client.tenant || inUse.value;
  const face = (
    <>
      <span class="tenant-word">Tenant</span> <strong class="clip">{current}</strong>
      <Icon name="down" />
    </>
  );
  return (
    <Popover label="Tenant" face={face} buttonClass="quiet">
      {(close) => (
        <Choices
          current={current}
          onChoose={(tenant) => {
            go({ tenant, around: undefined });
            close();
          }}
        />
      )}
    </Popover>
  );
}

function Choices({ current, onChoose }: { current: string | undefined; onChoose: (tenant: string) => void }) {
  // A proxy may forbid the list. A tenant can then still be typed.
  const { value: tenants = [] } = useLoad(tenantsWithLogs);
  const [text, setText] = useState("");
  const typed = parseTenant(text);
  return (
    <div class="tenants">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (typed) onChoose(typed);
        }}
      >
        <input
          aria-label="Account and project"
          placeholder="account:project"
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        <button class="button" disabled={!typed}>
          Use
        </button>
      </form>
      <div class="menu">
        {tenants
          .filter((tenant) => tenant.includes(text))
          .map((tenant) => (
            <button key={tenant} aria-current={tenant === current} onClick={() => onChoose(tenant)}>
              {tenant}
            </button>
          ))}
      </div>
    </div>
  );
}
