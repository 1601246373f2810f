/** Input as events. */

import { onAbort, throwIfAborted } from "../../_internal/abort.ts";
import { checkWait } from "../../_internal/wait.ts";
import { Callback, type CallbackView } from "../../callback/mod.ts";
import { closedFault } from "../_base/faults.ts";
import { SocketError } from "../errors.ts";
import type { Selectable } from "../members.ts";
import { runAs } from "./async_context.ts";
import type { Core } from "./core.ts";

export function selectableMembers(core: Core): Selectable<unknown> {
  const { events } = core;
  const data = new Callback<(data: unknown) => unknown>();
  const ended = new Callback<() => unknown>();
  const wanted = (): boolean => data.size > 0;
  let flowing = false;

  async function flow(): Promise<void> {
    const udp = core.blueprint.protocol === "udp";
    if (flowing || !(udp || core.connection)) return;
    flowing = true;
    while (wanted() && !core.closed) {
      let input: unknown;
      try {
        input = await (udp
          ? core.udp("receive").receive(undefined, wanted)
          : core.connection!.reader.some(undefined, wanted));
      } catch (error) {
        // A stream has reported its own failure. A refused datagram does not end a UDP socket.
        if (udp && !core.closed) events.emit(events.failed, error as SocketError);
        // The server is closing, and takes no more input.
        if (!udp && !core.closed) await core.close().catch((failure) => events.report(failure));
        continue;
      }
      try {
        if (input === null) return void await (ended.size > 0 ? ended.emitSeries() : core.close());
        if (input !== undefined) await data.emitSeries(input);
      } catch (error) {
        if (!(error instanceof SocketError && core.closed)) events.report(error);
        // The receiver has missed a part of the stream, and cannot make sense of the rest.
        if (!udp) core.destroy();
      }
    }
    flowing = false;
  }

  const start = (): void => void (core.task ? runAs(core.task, flow) : flow());

  const closed = new AbortController();
  events.closed.connect(() => closed.abort(closedFault("wait for data")));
  events.opened.connect(start);
  const starting = <F extends (...args: never[]) => unknown>(subscribe: F): F =>
    ((...args: never[]) => {
      const result = subscribe(...args);
      start();
      return result;
    }) as F;
  const { connect, next } = data.view;
  const onData: CallbackView<(data: unknown) => unknown> = {
    connect: starting(connect),
    next: starting<typeof next>(async (options = {}) => {
      checkWait("wait for data", options);
      throwIfAborted(closed.signal);
      const either = new AbortController();
      const stops = [closed.signal, options.signal].map((signal) =>
        signal && onAbort(signal, () => either.abort(signal.reason))
      );
      try {
        return await next({ timeout: options.timeout, signal: either.signal });
      } finally {
        for (const stop of stops) stop?.();
      }
    }),
  };
  return {
    onData,
    onEnd: ended.view,
    onDrain: events.drained.view,
    onError: events.failed.view,
    onClose: {
      connect: events.closed.view.connect,
      next(options) {
        core.awaitingClose++;
        return events.closed.next(options).finally(() => core.awaitingClose--);
      },
    },
  };
}
