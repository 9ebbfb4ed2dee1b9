/** How many milliseconds a test waits for a condition. It only ends a test that would hang. */
export const PATIENCE = 30_000;
