import { useMemo } from "preact/hooks";
import { soughtIn as soughtInLogQl } from "../logql/syntax";
import { soughtIn } from "../logsql/matches";
import type { State } from "../route/state";

/** How rows are drawn. */
export interface Look {
  zone: string;
  wrap: boolean;
  sought: RegExp[];
  /** Whether a field can be made a column. */
  takesColumns: boolean;
}

const SOUGHT = { logsql: soughtIn, sql: () => [], logql: soughtInLogQl };

export function useLook(query: string, { language, zone, wrap }: State, takesColumns = true): Look {
  return useMemo(
    () => ({ zone, wrap, sought: SOUGHT[language](query), takesColumns }),
    [language, query, zone, wrap, takesColumns],
  );
}
