/** An answer with a status other than 200. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason || `The server answered ${status}.`);
  }
}

export class Cancelled extends Error {
  constructor() {
    super("The query was cancelled.");
  }
}
