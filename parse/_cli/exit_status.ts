/** How the command ends. */

/** The exit status. The gravest outcome of a run is the highest. */
export const Status = { match: 0, mismatch: 1, trouble: 2 } as const;

/** Trouble that the user can mend. Its message is all that is printed. */
export class Failure extends Error {}
