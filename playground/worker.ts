/** Answers each question of the page, off its thread. */

import { answer } from "./answers.ts";
import type { Answer, Question } from "./messages.ts";

const scope = self as unknown as {
  onmessage: (event: { data: Question }) => void;
  postMessage(answer: Answer): void;
};

scope.onmessage = async ({ data }) => {
  const failed = (error: unknown): Answer => ({ findings: [], verdict: `Cannot go on: ${error}` });
  scope.postMessage(await answer(data).catch(failed));
};
