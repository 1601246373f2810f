/**
 * What generated code does besides when it runs for a scout. `far` is the farthest position at which
 * it may have failed, and `guarded` the farthest end of a `recover` rule.
 */

/** The plain engine reads less text than this about as fast as it would take a shortcut. */
const MIN_SHORTCUT = 64;

/** Must run before `p` goes back or is lost. */
export const NOTE_REACH = "if (p > far) far = p;";

/** Must run after a `recover` rule has matched. */
export const NOTE_GUARDED = "if (p > guarded) guarded = p;";

/** Must run after the plain engine has matched a nested call, with its result in `known`. */
export const NOTE_DEEP =
  "far = Math.max(far, p, known.far); guarded = Math.max(guarded, known.guarded);";

/** Statements for three places of a loop. */
export interface LoopWatch {
  readonly before: string;
  readonly afterRound: string;
  readonly after: string;
}

/**
 * Finds the rounds of a loop that need not be read again. The rounds so far wait until a later one
 * ends beyond their reach. Recovery may blame the last `recover` rule that matched, so if they hold
 * one, they also wait for another.
 *
 * `round` and `count` are source for the item and for the number of rounds. `list` is source for
 * the values, if there are any.
 */
export function watchLoop(
  variable: () => string,
  round: string,
  count: string,
  list: string | undefined,
): LoopWatch {
  const [start, first, end, last] = Array.from({ length: 4 }, variable);
  const [nextEnd, nextLast, reach, guards] = Array.from({ length: 4 }, variable);
  const values = list ? `(${list}).slice(${first}, ${last})` : "undefined";
  return {
    before: `${start} = ${end} = ${nextEnd} = p; ${first} = ${last} = ${nextLast} = ${count};
      ${reach} = -1; ${guards} = false;`,
    afterRound: `if (p > ${reach} && (!${guards} || guarded > ${reach})) {
        ${NOTE_REACH}
        ${end} = ${nextEnd}; ${last} = ${nextLast};
        ${nextEnd} = p; ${nextLast} = ${count}; ${reach} = far; ${guards} = guarded >= ${start};
      }`,
    after: `if (${end} - ${start} >= ${MIN_SHORTCUT}) {
        scout.found(${round}, ${start}, context,
          { end: ${end}, rounds: ${last} - ${first}, values: ${values} });
      }`,
  };
}
