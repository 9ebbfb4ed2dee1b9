/** An answer with a status other than 200. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason || `The server answered ${status}.`);
  }
}

/** Whether a gateway lacks a node, which fails all of a page's queries alike. */
export const lacksNode = (error: Error | undefined): boolean =>
  error instanceof Refusal && error.status === 502;

export class Cancelled extends Error {
  constructor() {
    super("The query was cancelled.");
  }
}
