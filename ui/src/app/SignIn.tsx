import { useState } from "preact/hooks";
import { Client } from "../api/client";
import { authorization, basic, bearer, refused } from "../api/credentials";
import { asError } from "../state/useLoad";
import { Failure } from "../widgets/Failure";

export function SignIn() {
  const [withToken, setWithToken] = useState(false);
  const [error, setError] = useState<Error>();

  async function signIn(form: HTMLFormElement) {
    const value = (name: string) => new FormData(form).get(name) as string;
    const credentials = withToken ? bearer(value("token")) : basic(value("username"), value("password"));
    await new Client("", credentials).json("select/logsql/parse", { query: "*" });
    authorization.set(credentials);
    refused.set(false);
  }

  return (
    <main class="sign-in">
      <form
        class="form"
        onSubmit={(event) => {
          event.preventDefault();
          signIn(event.currentTarget).catch((thrown: unknown) => setError(asError(thrown)));
        }}
      >
        <h1>Sign in</h1>
        {withToken ? (
          <label key="token">
            Token
            <input name="token" type="password" autocomplete="off" required />
          </label>
        ) : (
          <>
            <label>
              User name
              <input name="username" autocomplete="username" autocapitalize="none" required />
            </label>
            <label>
              Password
              <input name="password" type="password" autocomplete="current-password" />
            </label>
          </>
        )}
        {error && <Failure error={error} />}
        <button class="button primary">Sign in</button>
        <button type="button" class="quiet" onClick={() => setWithToken(!withToken)}>
          {withToken ? "Use a password instead" : "Use a token instead"}
        </button>
      </form>
    </main>
  );
}
