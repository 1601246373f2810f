/** The page's side of the worker. Only the latest question counts. */

import type { Answer, Question } from "./messages.ts";

/** How long a question may wait behind one whose answer is no longer wanted. */
const PATIENCE_MS = 1000;

export class Engine {
  readonly #url: string;
  readonly #show: (answer: Answer) => void;
  #worker: Worker | undefined;
  #busy = false;
  #waiting: Question | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(source: string, show: (answer: Answer) => void) {
    this.#url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    this.#show = show;
  }

  ask(question: Question): void {
    this.#waiting = question;
    if (this.#busy) this.#timer ??= setTimeout(() => this.#abandon(), PATIENCE_MS);
    else this.#send();
  }

  #send(): void {
    clearTimeout(this.#timer);
    (this.#worker ??= this.#start()).postMessage(this.#waiting);
    [this.#busy, this.#waiting, this.#timer] = [true, undefined, undefined];
  }

  #start(): Worker {
    const worker = new Worker(this.#url);
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = ({ message = "it does not start" }) => {
      this.#stop();
      this.#receive({ findings: [], verdict: `Cannot run the worker: ${message}` });
    };
    return worker;
  }

  #receive(answer: Answer): void {
    this.#busy = false;
    if (this.#waiting) this.#send();
    else this.#show(answer);
  }

  #abandon(): void {
    this.#stop();
    this.#send();
  }

  #stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
