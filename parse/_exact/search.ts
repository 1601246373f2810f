/**
 * Finds the preferred match of a network without left recursion: a depth-first search in order of
 * preference, on a heap stack. The backward DFA prunes it, so on real grammars it seldom goes back.
 *
 * It remembers the choices that it has exhausted and the results of finished calls. Both are
 * written only on going back, so input that needs no second try pays nothing for them.
 *
 * Within a chain, the order of the search is not that of the grammar as it was written. There it
 * goes on after a match, and gives up if another way through has other operators.
 */

import { CALL, type Network, SPLIT } from "../_network/network.ts";
import type { BackwardDfa } from "./backward_dfa.ts";
import type { Checker, Input } from "./conditions.ts";
import { IntList } from "./int_list.ts";
import { type Place, Strides } from "./strides.ts";
import { NO_PATH, Trail } from "./trail.ts";

export const FAILED = 0;
export const MATCHED = 1;
/** The search costs more than a chart would, or cannot tell which match is preferred. */
export const ABANDONED = 2;

const NONE = -1;
const BASE_STEPS = 20_000;
const STEPS_PER_UNIT = 100;
const STEPS_PER_CHECK = 1 << 16;
/** Going back this far suggests invalid input, on which the search would try everything. */
const FAR_BACK = 4096;
/** The results of a frame that are found in its list. Older ones are found by their notes. */
const RECENT_RESULTS = 8;
const VISITS_PER_STEP = 16;

/** A frame is one call: its `CALL` state, its caller, its start, the path then, its last result. */
const [SITE, CALLER, START, TRAIL, RESULTS, FRAME_SIZE] = [0, 1, 2, 3, 4, 5];
/** A choice resumes a `SPLIT` at a target, or a `CALL` at a remembered result. */
const [STATE, OPTION, FRAME, AT, PATH, FRAMES_THEN, DEPTH, CHOICE_SIZE] = [0, 1, 2, 3, 4, 5, 6, 7];
/**
 * A note is an exhausted `SPLIT` or an earlier `RETURN` with its frame and path, or an entry with
 * its finished call.
 */
const [NOTE_STATE, NOTE_FRAME, NOTE_PATH, NEXT_NOTE, NOTE_SIZE] = [0, 1, 2, 3, 4];

export class Search {
  readonly #network: Network;
  readonly #dfa: BackwardDfa;
  readonly #passes: Checker;
  readonly #isValid: (input: Input) => boolean;
  readonly #strides: Strides;
  readonly #trail: Trail;
  readonly #place: Place = { state: 0, at: 0, path: NO_PATH, depth: 0 };
  readonly #frames = new IntList();
  readonly #choices = new IntList();
  /** The frames that may yet have more results. */
  readonly #open = new IntList();
  /** Records of (end, path, neighbour). Newest first while the frame is open, then oldest first. */
  readonly #results = new IntList();
  readonly #notes = new IntList();
  /** The first note at each position, plus one. */
  #notesAt: Int32Array | undefined;
  #lastNoted = NONE;
  /** The notes that were looked at since the search last went back. */
  #visits = 0;
  #match = NO_PATH;

  /** `isValid` is asked at most once a run, and ends a hopeless search early. */
  constructor(
    network: Network,
    dfa: BackwardDfa,
    passes: Checker,
    isValid: (input: Input) => boolean,
  ) {
    this.#network = network;
    this.#dfa = dfa;
    this.#passes = passes;
    this.#isValid = isValid;
    this.#trail = new Trail(this.#strides = new Strides(network, dfa));
  }

  /** Searches an input for which the DFA has just made `views`, and adds a match to `marks`. */
  run(input: Input, views: Uint16Array, marks?: IntList): number {
    this.#strides.refresh();
    try {
      const outcome = this.#search(input, views);
      if (outcome === MATCHED && marks) {
        this.#trail.write(this.#match, input.start, marks, input.budget);
      }
      return outcome;
    } finally {
      this.#trail.clear();
      this.#notesAt = undefined;
      this.#lastNoted = NONE;
      this.#visits = 0;
      this.#choices.clear();
      this.#frames.clear();
      this.#open.clear();
      this.#results.clear();
      this.#notes.clear();
    }
  }

  /**
   * Each turn of the loop strides on to a choice, a call or a return, and handles that. A dead end
   * falls through to the bottom of the loop, which takes up the last choice.
   */
  #search(input: Input, views: Uint16Array): number {
    const { ops, args, next, nextIfEmpty, targets, checks, regular, chains } = this.#network;
    const { start: origin, budget } = input;
    const length = input.end - origin;
    const dfa = this.#dfa, strides = this.#strides, trail = this.#trail;
    const frames = this.#frames, choices = this.#choices, results = this.#results;
    const { events } = trail;
    const maxSteps = regular && !chains ? Infinity : BASE_STEPS + STEPS_PER_UNIT * length;
    const place = this.#place;
    let state = this.#network.entry;
    // `depth` counts the chains that the path is inside of.
    let at = 0, frame = NONE, path = NO_PATH, option = NONE, depth = 0;
    let steps = 0, spent = 0, farthest = 0;
    // After a match, the choices up to `settled` bear on no chain.
    let asked = false, matched = false, settled = 0;

    // Each state is live when it is entered. `option` is set when a choice is taken up again.
    while (true) {
      if (++steps - spent >= STEPS_PER_CHECK) {
        budget.spend(steps - spent, origin + at);
        budget.checkRecords(events.length / 3 * 2, origin + at);
        spent = steps;
        if (steps > maxSteps) return ABANDONED;
      }
      if (option === NONE) {
        place.state = state;
        place.at = at;
        place.path = path;
        place.depth = depth;
        const arrived = strides.advance(place, views, events, at + STEPS_PER_CHECK);
        steps += place.at - at;
        ({ state, at, path, depth } = place);
        if (!arrived) continue;
      }

      // The path by which this point was reached before, if it was.
      let rival: number | undefined;
      if (ops[state] === SPLIT) {
        const note = option === NONE ? this.#noted(at, state, frame) : NONE;
        if (note === NONE) {
          const first = option === NONE
            ? strides.liveTarget(views[at], state, next[state])
            : option;
          const second = strides.liveTarget(views[at], state, first + 1);
          if (second !== NONE) this.#postpone(state, second, frame, at, path, depth);
          option = NONE;
          state = targets[first];
          continue;
        }
        rival = this.#notes.data[note + NOTE_PATH];
      } else if (ops[state] === CALL) {
        const note = this.#noted(at, args[state], undefined);
        if (note === NONE) {
          frame = this.#call(state, frame, at, path);
          state = args[state];
          continue;
        }
        const finished = this.#notes.data[note + NOTE_FRAME];
        const result = option === NONE ? frames.data[finished + RESULTS] : option;
        option = NONE;
        if (result !== NONE) {
          const end = results.data[result], other = results.data[result + 2];
          if (other !== NONE) this.#postpone(state, other, frame, at, path, depth);
          path = trail.reuse(frames.data[finished + TRAIL], results.data[result + 1], path);
          state = end === at ? nextIfEmpty[state] : next[state];
          at = end;
          if (dfa.isLive(views[at], state)) continue;
        }
      } else if (frame === NONE) {
        if (matched) rival = this.#match;
        else {
          this.#match = path;
          matched = asked = true;
          settled = chains ? this.#firstInChain() : choices.length;
        }
      } else {
        const { data } = frames;
        const from = data[frame + START];
        const check = checks.size > 0 ? checks.get(args[state]) : undefined;
        // A second way to the same end leads nowhere new.
        if (data[frame + RESULTS] !== NONE) rival = this.#pathTo(at, state, frame);
        const fresh = rival === undefined;
        if (fresh && (!check || this.#passes(check, input, origin + from, origin + at))) {
          data[frame + RESULTS] = results.add3(at, path, data[frame + RESULTS]);
          state = (at === from ? nextIfEmpty : next)[data[frame + SITE]];
          frame = data[frame + CALLER];
          if (dfa.isLive(views[at], state)) continue;
        }
      }

      if (chains && rival !== undefined) {
        if (!trail.rankAlike(rival, path, budget, origin + at)) return ABANDONED;
      }
      if (choices.length <= settled) {
        budget.spend(steps - spent, origin + at);
        return matched ? MATCHED : FAILED;
      }
      farthest = Math.max(farthest, at);
      steps += Math.floor(this.#visits / VISITS_PER_STEP);
      this.#visits = 0;
      const choice = choices.length -= CHOICE_SIZE;
      const { data } = choices;
      state = data[choice + STATE];
      option = data[choice + OPTION];
      frame = data[choice + FRAME];
      at = data[choice + AT];
      path = data[choice + PATH];
      depth = data[choice + DEPTH];
      if (!asked && farthest - at > FAR_BACK) {
        if (!this.#isValid(input)) return FAILED;
        asked = true;
      }
      this.#notesAt ??= new Int32Array(length + 1);
      this.#finishFrames(data[choice + FRAMES_THEN]);
      if (ops[state] === SPLIT) this.#note(at, state, frame, path);
    }
  }

  #postpone(
    state: number,
    option: number,
    frame: number,
    at: number,
    path: number,
    depth: number,
  ): void {
    const choice = this.#choices.add(CHOICE_SIZE);
    const { data } = this.#choices;
    data[choice + STATE] = state;
    data[choice + OPTION] = option;
    data[choice + FRAME] = frame;
    data[choice + AT] = at;
    data[choice + PATH] = path;
    data[choice + FRAMES_THEN] = this.#frames.length;
    data[choice + DEPTH] = depth;
  }

  /** The oldest choice that was made inside a chain, or the end of the choices. */
  #firstInChain(): number {
    const { data, length } = this.#choices;
    let choice = 0;
    while (choice < length && data[choice + DEPTH] === 0) choice += CHOICE_SIZE;
    return choice;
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

  /** The path by which an open frame has already reached its `RETURN`, `exit`, at `at`. */
  #pathTo(at: number, exit: number, frame: number): number | undefined {
    const { data } = this.#results;
    let result = this.#frames.data[frame + RESULTS];
    for (let i = 1; i < RECENT_RESULTS && result !== NONE; i++, result = data[result + 2]) {
      if (data[result] === at) return data[result + 1];
    }
    if (result === NONE) return undefined;
    // Every result is noted as it passes this place in the list.
    if (this.#noted(data[result], exit, frame) === NONE) {
      this.#note(data[result], exit, frame, data[result + 1]);
    }
    const note = this.#noted(at, exit, frame);
    return note === NONE ? undefined : this.#notes.data[note + NOTE_PATH];
  }

  /** A frame that began after the choice now taken up has no choices left, so it has all its results. */
  #finishFrames(from: number): void {
    const open = this.#open, frames = this.#frames.data, results = this.#results.data;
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
      const start = frames[frame + START], entry = this.#network.args[frames[frame + SITE]];
      if (this.#noted(start, entry, undefined) === NONE) this.#note(start, entry, frame, NO_PATH);
    }
  }

  #note(at: number, state: number, frame: number, path: number): void {
    const note = this.#notes.add(NOTE_SIZE);
    const { data } = this.#notes;
    data[note + NOTE_STATE] = state;
    data[note + NOTE_FRAME] = frame;
    data[note + NOTE_PATH] = path;
    data[note + NEXT_NOTE] = this.#notesAt![at] - 1;
    this.#notesAt![at] = note + 1;
    this.#lastNoted = Math.max(this.#lastNoted, at);
  }

  /** The note of a state in a frame, or of an entry state in any. */
  #noted(at: number, state: number, frame: number | undefined): number {
    if (at > this.#lastNoted) return NONE;
    const { data } = this.#notes;
    for (let note = this.#notesAt![at] - 1; note !== NONE; note = data[note + NEXT_NOTE]) {
      this.#visits++;
      if (data[note + NOTE_STATE] !== state) continue;
      if (frame === undefined || data[note + NOTE_FRAME] === frame) return note;
    }
    return NONE;
  }
}
