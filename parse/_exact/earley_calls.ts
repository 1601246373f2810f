/** Calls in the recognizer, and the merging of those that nothing can tell apart. */

/** Invocations with more callers than this, or older than this many others, are not compared. */
const MAX_CALLERS = 24;
const MAX_RECENT = 6;
const MAX_DEPTH = 50;

/** All the calls of one rule at one position. It is collected when no item can return from it. */
export class Invocation {
  readonly serial: number;
  readonly entry: number;
  readonly start: number;
  /** Each caller is a `CALL` state, its invocation and its item, at the same index. */
  readonly sites: number[] = [];
  readonly callers: Invocation[] = [];
  readonly items: number[] = [];
  /** The item in which it returned without consuming, for callers that come later. */
  emptyReturn: number | undefined = undefined;
  /** An earlier invocation that returns to the same callers, or else this one. */
  twin: Invocation = this;
  compared = false;

  constructor(serial: number, entry: number, start: number) {
    this.serial = serial;
    this.entry = entry;
    this.start = start;
  }
}

/**
 * Where two rules in a row take blanks or letters, a call begins at each one. Such invocations
 * differ only in their start, which matters to a chart alone, so one can stand for them all.
 */
export class Twins {
  /** By entry state, the latest invocations that had no twin. */
  readonly #recent: Invocation[][] = [];

  /** Sets the twin of an invocation that has all its callers. */
  find(fresh: Invocation, depth = 0): void {
    if (fresh.compared || fresh.callers.length > MAX_CALLERS || depth > MAX_DEPTH) return;
    fresh.compared = true;
    for (const caller of fresh.callers) {
      if (caller.start === fresh.start) this.find(caller, depth + 1);
    }
    const recent = this.#recent[fresh.entry] ??= [];
    const old = recent.find((each) => covers(each, fresh) && covers(fresh, each));
    if (old) fresh.twin = old;
    else if (recent.unshift(fresh) > MAX_RECENT) recent.pop();
  }
}

/** Whether `a` returns everywhere that `b` does. */
function covers(a: Invocation, b: Invocation): boolean {
  return b.sites.every((site, i) =>
    a.sites.some((other, j) => other === site && a.callers[j].twin === b.callers[i].twin)
  );
}
