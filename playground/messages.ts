/** What the page and its worker tell each other. */

export type View = "tree" | "diagrams" | "samples";

/** All that the page shows follows from one of these. */
export interface Question {
  readonly grammar: string;
  /** Flags of `xtl-parse`, as a shell would take them. */
  readonly flags: string;
  /** The start rule, if the grammar has it. */
  readonly rule: string;
  readonly input: string;
  readonly view: View;
  /** Of the diagrams, in pixels. */
  readonly width: number;
  readonly seed: number;
  readonly nearMisses: boolean;
}

/** A part of the input as a text area has it, in which a CRLF is one unit. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A node of the tree. Rows come in the order of an outline. */
export interface Row {
  readonly depth: number;
  readonly rule: string;
  /** Its offsets and the front of its text. */
  readonly detail: string;
  readonly span: Span;
}

export interface Sample {
  readonly label: string;
  /** Bytes that are not UTF-8 have none. */
  readonly text: string | undefined;
}

/** Whatever a fault kept unknown is left out. */
export interface Answer {
  grammar?: { notation: string; rules: readonly string[]; rule: string };
  /** What is wrong or doubtful in the grammar or in the flags. */
  findings: string[];
  /** One line on the input, or on why it was not parsed. */
  verdict: string;
  matches?: boolean;
  /** Where the input goes wrong. */
  mistake?: Span;
  /** Shown in place of the view, or after it. */
  remark?: string;
  rows?: Row[];
  diagrams?: string;
  samples?: Sample[];
}
