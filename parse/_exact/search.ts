/**
 * The fast engine for grammar text without left recursion: a depth-first search in order of
 * preference, on a heap stack. Lookahead prunes it, so on real grammars it seldom goes back.
 *
 * It remembers the choices that it has exhausted and the results of finished calls. Both are
 * written only on going back, so input that needs no second try pays nothing for them.
 */

import { type Lookahead, NO_VIEW } from "./backward_dfa.ts";
import type { Budget } from "./budget.ts";
import { IntList } from "./int_list.ts";
import { CALL, CHAR, MARK, type Network, SPLIT } from "./network.ts";
import type { TreeBuilder } from "./tree_builder.ts";

export const FAILED = 0;
export const MATCHED = 1;
/** The search costs more than the general engine would. */
export const ABANDONED = 2;

const NONE = -1;
const BASE_STEPS = 20_000;
const STEPS_PER_UNIT = 100;
/** Going back this far suggests invalid input, on which the search would try everything. */
const FAR_BACK = 4096;

/** A frame is one call: its `CALL` state, its caller, its start, the trail then, its last result. */
const [SITE, CALLER, START, TRAIL, RESULTS, FRAME_SIZE] = [0, 1, 2, 3, 4, 5];
/** A choice resumes a `SPLIT` at a target, or a `CALL` at a remembered result. */
const [STATE, OPTION, FRAME, AT, PATH, FRAMES_THEN, CHOICE_SIZE] = [0, 1, 2, 3, 4, 5, 6];

export class Search {
  readonly #network: Network;
  readonly #lookahead: Lookahead;
  readonly #frames = new IntList();
  readonly #choices = new IntList();
  /** The frames that may yet have more results. */
  readonly #open = new IntList();
  /** Records of (end, trail, neighbour). Newest first while the frame is open, then oldest first. */
  readonly #results = new IntList();
  /** Records of (mark, offset, earlier), or of (~frame - 1, result, earlier) for a reused call. */
  readonly #trail = new IntList();
  /** Records of (state, frame, next): an exhausted `SPLIT`, or the finished call of an entry. */
  readonly #notes = new IntList();
  /** The first note at each position, plus one. */
  #notesAt: Int32Array | undefined;
  #lastNoted = NONE;
  #path = NONE;

  constructor(network: Network, lookahead: Lookahead) {
    this.#network = network;
    this.#lookahead = lookahead;
  }

  /**
   * Searches the input that `views` describes, which starts at offset `origin`, and tells `tree`
   * of a match. `isValid` is asked at most once, and ends a hopeless search early.
   */
  run(
    views: Uint16Array,
    origin: number,
    length: number,
    budget: Budget,
    isValid: () => boolean,
    tree?: TreeBuilder,
  ): number {
    try {
      const outcome = this.#search(views, origin, length, budget, isValid);
      if (outcome === MATCHED && tree) this.#replay(tree, origin, budget);
      return outcome;
    } finally {
      this.#notesAt = undefined;
      this.#lastNoted = NONE;
      this.#trail.clear();
      this.#choices.clear();
      this.#frames.clear();
      this.#open.clear();
      this.#results.clear();
      this.#notes.clear();
    }
  }

  #search(
    views: Uint16Array,
    origin: number,
    length: number,
    budget: Budget,
    isValid: () => boolean,
  ): number {
    const { ops, args, next, nextIfEmpty, targets, regular } = this.#network;
    const lookahead = this.#lookahead;
    const frames = this.#frames, choices = this.#choices;
    const results = this.#results, trail = this.#trail;
    const maxSteps = regular ? Infinity : BASE_STEPS + STEPS_PER_UNIT * length;
    let state = this.#network.entry;
    let at = 0, frame = NONE, path = NONE, option = NONE;
    let steps = 0, spent = 0, farthest = 0;
    let asked = false;

    // Each state is live when it is entered. `option` is set when a choice is taken up again.
    while (true) {
      if (++steps - spent > 0xffff) {
        budget.spend(steps - spent, origin + at);
        budget.checkRecords(trail.length / 3 * 2, origin + at);
        spent = steps;
        if (steps > maxSteps) return ABANDONED;
      }
      let op = ops[state];
      if (op === SPLIT && option === NONE) op = ops[state = lookahead.decide(views[at], state)];
      if (op === CHAR) {
        if (views[++at] === NO_VIEW) at++;
        state = next[state];
        continue;
      }
      if (op === MARK) {
        path = trail.add3(args[state], at, path);
        state = next[state];
        continue;
      }
      if (op === SPLIT) {
        if (option !== NONE || this.#noted(at, state, frame) === NONE) {
          const first = option === NONE
            ? lookahead.liveTarget(views[at], state, next[state])
            : option;
          const second = lookahead.liveTarget(views[at], state, first + 1);
          if (second !== NONE) this.#postpone(state, second, frame, at, path);
          option = NONE;
          state = targets[first];
          continue;
        }
      } else if (op === CALL) {
        const finished = this.#noted(at, args[state], undefined);
        if (finished === NONE) {
          frame = this.#call(state, frame, at, path);
          state = args[state];
          continue;
        }
        const result = option === NONE ? frames.data[finished + RESULTS] : option;
        option = NONE;
        if (result !== NONE) {
          const [end, other] = [results.data[result], results.data[result + 2]];
          if (other !== NONE) this.#postpone(state, other, frame, at, path);
          path = trail.add3(~finished - 1, result, path);
          state = end === at ? nextIfEmpty[state] : next[state];
          at = end;
          if (lookahead.isLive(views[at], state)) continue;
        }
      } else if (frame === NONE) {
        budget.spend(steps - spent, origin + at);
        this.#path = path;
        return MATCHED;
      } else {
        // A second way to the same end leads nowhere new.
        let known = frames.data[frame + RESULTS];
        for (; known !== NONE && results.data[known] !== at; steps++) {
          known = results.data[known + 2];
        }
        if (known === NONE) {
          const { data } = frames;
          data[frame + RESULTS] = results.add3(at, path, data[frame + RESULTS]);
          state = (at === data[frame + START] ? nextIfEmpty : next)[data[frame + SITE]];
          frame = data[frame + CALLER];
          if (lookahead.isLive(views[at], state)) continue;
        }
      }

      if (choices.length === 0) return FAILED;
      farthest = Math.max(farthest, at);
      const choice = choices.length -= CHOICE_SIZE;
      const { data } = choices;
      state = data[choice + STATE];
      option = data[choice + OPTION];
      frame = data[choice + FRAME];
      at = data[choice + AT];
      path = data[choice + PATH];
      if (!asked && farthest - at > FAR_BACK) {
        if (!isValid()) return FAILED;
        asked = true;
      }
      this.#notesAt ??= new Int32Array(length + 1);
      this.#finishFrames(data[choice + FRAMES_THEN]);
      if (ops[state] === SPLIT) this.#note(at, state, frame);
    }
  }

  #postpone(state: number, option: number, frame: number, at: number, path: number): void {
    const choice = this.#choices.add(CHOICE_SIZE);
    const { data } = this.#choices;
    data[choice + STATE] = state;
    data[choice + OPTION] = option;
    data[choice + FRAME] = frame;
    data[choice + AT] = at;
    data[choice + PATH] = path;
    data[choice + FRAMES_THEN] = this.#frames.length;
  }

  #call(site: number, caller: number, at: number, path: number): number {
    const frame = this.#frames.add(FRAME_SIZE);
    const { data } = this.#frames;
    data[frame + SITE] = site;
    data[frame + CALLER] = caller;
    data[frame + START] = at;
    data[frame + TRAIL] = path;
    data[frame + RESULTS] = NONE;
    this.#open.push(frame);
    return frame;
  }

  /** A frame that began after the choice now taken up has no choices left, so it has all its results. */
  #finishFrames(from: number): void {
    const [open, frames, results] = [this.#open, this.#frames.data, this.#results.data];
    while (open.length > 0 && open.data[open.length - 1] >= from) {
      const frame = open.data[--open.length];
      let reversed = NONE;
      for (let result = frames[frame + RESULTS]; result !== NONE;) {
        const older = results[result + 2];
        results[result + 2] = reversed;
        reversed = result;
        result = older;
      }
      frames[frame + RESULTS] = reversed;
      const [start, entry] = [frames[frame + START], this.#network.args[frames[frame + SITE]]];
      if (this.#noted(start, entry, undefined) === NONE) this.#note(start, entry, frame);
    }
  }

  #note(at: number, state: number, frame: number): void {
    this.#notesAt![at] = this.#notes.add3(state, frame, this.#notesAt![at] - 1) + 1;
    this.#lastNoted = Math.max(this.#lastNoted, at);
  }

  /** For an entry state, its finished frame. For a `SPLIT` and a frame, anything but `NONE` if noted. */
  #noted(at: number, state: number, frame: number | undefined): number {
    if (at > this.#lastNoted) return NONE;
    const { data } = this.#notes;
    for (let note = this.#notesAt![at] - 1; note !== NONE; note = data[note + 2]) {
      if (data[note] !== state) continue;
      if (frame === undefined) return data[note + 1];
      if (data[note + 1] === frame) return note;
    }
    return NONE;
  }

  /** Follows the trail of the match backward, into reused calls too, and plays it forward. */
  #replay(tree: TreeBuilder, origin: number, budget: Budget): void {
    const [trail, marks, resume] = [this.#trail.data, this.#choices, this.#open];
    marks.length = resume.length = 0;
    for (let event = this.#path, stop = NONE; event !== stop || resume.length > 0;) {
      if (event === stop) {
        stop = resume.data[--resume.length];
        event = resume.data[--resume.length];
      } else if (trail[event] >= -1) {
        marks.push(event);
        event = trail[event + 2];
      } else {
        budget.spend(1, origin);
        budget.checkRecords(marks.length, origin);
        resume.push(trail[event + 2]);
        resume.push(stop);
        stop = this.#frames.data[~(trail[event] + 1) + TRAIL];
        event = this.#results.data[trail[event + 1] + 1];
      }
    }
    for (let i = marks.length - 1; i >= 0; i--) {
      tree.mark(trail[marks.data[i]], origin + trail[marks.data[i] + 1]);
    }
  }
}
