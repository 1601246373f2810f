import assert from "node:assert/strict";
import { test } from "node:test";
import {
  type Lockable,
  LockError,
  ReadWriteSpinLock,
  RecursiveSpinLock,
  SpinLock,
} from "@xtl/xtl/spin_lock";
import { hasType, runScript } from "../_support.ts";

const tick = () => new Promise((resolve) => setTimeout(resolve, 1));
const assertFree = (lock: Lockable) => assert.throws(() => lock.unlock(), LockError);

const exclusive = {
  "SpinLock": () => new SpinLock(),
  "RecursiveSpinLock": () => new RecursiveSpinLock(),
  "ReadWriteSpinLock.write": () => new ReadWriteSpinLock().write,
};
const all = { ...exclusive, "ReadWriteSpinLock.read": () => new ReadWriteSpinLock().read };

for (const [name, make] of Object.entries<() => Lockable>(all)) {
  test(`${name} throws when unlocked while free, and still works`, () => {
    const lock = make();
    assert.throws(() => lock.unlock(), { name: "LockError", message: /the lock is not held/ });
    assert.equal(lock.tryLock(), true);
    lock.unlock();
    assertFree(lock);
  });

  test(`${name} guards release once, at the end of their block or before`, async () => {
    const lock = make();
    {
      using _guard = lock.guard();
    }
    assertFree(lock);
    {
      using guard = await lock.guardAsync();
      guard.unlock();
      lock.lock();
    }
    lock.unlock();
    assertFree(lock);
  });

  test(`${name} scoped calls give their result, and unlock on a throw`, async () => {
    const lock = make();
    const fail = () => assert.fail("inside");
    assert.equal(hasType<number>()(lock.withLock(() => 1 + 1)), 2);
    assert.equal(await hasType<Promise<number>>()(lock.withLockAsync(() => Promise.resolve(3))), 3);
    assert.throws(() => lock.withLock(fail), /inside/);
    assertFree(lock);
    await assert.rejects(lock.withLockAsync(() => tick().then(fail)), /inside/);
    assertFree(lock);
  });
}

for (const [name, make] of Object.entries<() => Lockable>(exclusive)) {
  test(`${name} runs the tasks of one thread one at a time, in order`, async () => {
    const lock = make();
    const log: number[] = [];
    await Promise.all([0, 2, 4, 6].map((n) =>
      lock.withLockAsync(async () => {
        log.push(n);
        await tick();
        log.push(n + 1);
      })
    ));
    assert.deepEqual(log, [0, 1, 2, 3, 4, 5, 6, 7]);
  });

  test(`${name} serves the rest of a queue when some of it aborts`, async () => {
    const lock = make();
    const controller = new AbortController();
    const reason = new Error("enough");
    lock.lock();
    const results = Promise.allSettled(
      [0, 1, 2, 3, 4].map((n) =>
        lock.withLockAsync(() => n, n % 2 ? {} : { signal: controller.signal })
      ),
    );
    lock.unlock();
    controller.abort(reason);
    assert.deepEqual(
      (await results).map((result) => result.status === "fulfilled" ? result.value : result.reason),
      [reason, 1, reason, 3, reason],
    );
    assertFree(lock);
  });
}

test("a held lock times out under every policy", async () => {
  const error = { name: "TimeoutError", message: "Cannot lock: the timeout of 5 ms has passed" };
  for (const policy of ["spin", "backoff", "adaptive", () => Infinity] as const) {
    const lock = new SpinLock({ policy });
    lock.lock();
    assert.equal(lock.tryLock(), false);
    assert.equal(lock.tryLock({ timeout: 5 }), false);
    assert.throws(() => lock.lock({ timeout: 5 }), error);
    assert.throws(() => lock.guard({ timeout: 5 }), error);
    assert.throws(() => lock.withLock(assert.fail, { timeout: 5 }), error);
    await assert.rejects(lock.lockAsync({ timeout: 5 }), error);
    await assert.rejects(lock.guardAsync({ timeout: 0 }), { name: "TimeoutError" });
    lock.unlock();
    await lock.lockAsync({ timeout: 0 });
  }
});

test("a timeout too long for a timer does not fire at once", async () => {
  const lock = new SpinLock();
  lock.lock();
  const locked = lock.lockAsync({ timeout: 2 ** 40 });
  await tick().then(tick);
  lock.unlock();
  await locked;
});

test("a signal that has aborted leaves a free lock free", async () => {
  const lock = new SpinLock();
  await assert.rejects(lock.lockAsync({ signal: AbortSignal.abort("no") }), (why) => why === "no");
  assertFree(lock);
});

test("waiters share one listener on a signal, and remove it", async () => {
  const lock = new SpinLock();
  const { signal } = new AbortController();
  const listeners = new Set();
  signal.addEventListener = (_: string, listener: unknown) => void listeners.add(listener);
  signal.removeEventListener = (_: string, listener: unknown) => void listeners.delete(listener);
  const tasks = Array.from({ length: 50 }, () => lock.withLockAsync(() => {}, { signal }));
  assert.equal(listeners.size, 1);
  await Promise.all(tasks);
  assert.equal(listeners.size, 0);
});

test("lockAsync() keeps the process alive while it waits, and no longer", () => {
  const result = runScript(new URL("./_keep_alive.ts", import.meta.url), [], { denoFlags: [] });
  assert.deepEqual(result, { status: 0, stdout: "locked\ngave up\n", stderr: "" });
});

test("withLock() refuses functions that would outlast the lock", () => {
  const lock = new SpinLock();
  const refused = { name: "TypeError", message: /use withLockAsync/ };
  let ran = false;
  // @ts-expect-error: asynchronous
  assert.throws(() => lock.withLock(async () => await (ran = true)), refused);
  assert.equal(ran, false);
  // @ts-expect-error: returns a promise
  assert.throws(() => lock.withLock(() => Promise.resolve()), refused);
  assert.throws(() => lock.withLock(function* () {}), /a generator would run after/);
  // @ts-expect-error: not a function
  assert.throws(() => lock.withLock(1), /expected a function, got number/);
  assertFree(lock);
});

test("using takes only a guard", () => {
  const _misuse = (lock: SpinLock) => {
    // @ts-expect-error: lock() gives no guard
    using _a = lock.lock();
    // @ts-expect-error: not awaited
    using _b = lock.guardAsync();
  };
  assert.equal(new SpinLock().lock(), undefined);
});

test("bad wait options are refused, also on a free lock", async () => {
  const lock = new SpinLock();
  const { signal } = new AbortController();
  for (const timeout of [-1, NaN, "5" as never]) {
    assert.throws(() => lock.lock({ timeout }), RangeError);
    assert.throws(() => lock.tryLock({ timeout }), RangeError);
    await assert.rejects(lock.lockAsync({ timeout }), RangeError);
  }
  // @ts-expect-error: a bare number
  assert.throws(() => lock.lock(5), /options must be a plain object, got number/);
  // @ts-expect-error: a blocked thread cannot see an abort
  assert.throws(() => lock.lock({ signal }), /use a timeout or lockAsync/);
  // @ts-expect-error: a bare signal
  await assert.rejects(lock.lockAsync(signal), /got AbortSignal/);
  // @ts-expect-error: not a signal
  await assert.rejects(lock.lockAsync({ signal: {} }), /must be an AbortSignal/);
  assertFree(lock);
});

test("a custom policy is asked after each failure", () => {
  const seen: number[] = [];
  const lock: SpinLock = new SpinLock({
    policy(failures) {
      if (seen.push(failures) === 3) lock.unlock();
      return failures - 1;
    },
  });
  lock.lock();
  lock.lock();
  assert.deepEqual(seen, [1, 2, 3]);
});

test("a policy that returns no delay is an error, and its writer leaves no claim", () => {
  // @ts-expect-error: returns nothing
  const lock = new ReadWriteSpinLock({ policy() {} });
  lock.read.lock();
  assert.throws(() => lock.write.lock(), /the policy must return a number/);
  assert.equal(lock.read.tryLock(), true);
});

test("RecursiveSpinLock counts the holds of a thread, through any object", async () => {
  const lock = new RecursiveSpinLock();
  const twin = new RecursiveSpinLock(lock.buffer);
  await lock.lockAsync();
  twin.lock();
  assert.equal(lock.tryLock(), true);
  for (let holds = 3; holds > 0; holds--) {
    await assert.rejects(lock.lockAsync({ timeout: 0 }), { name: "TimeoutError" });
    twin.unlock();
  }
  assertFree(lock);
});

test("ReadWriteSpinLock admits many readers or one writer, and tells them apart", () => {
  const { read, write } = new ReadWriteSpinLock();
  assert.deepEqual([read.tryLock(), read.tryLock(), write.tryLock()], [true, true, false]);
  assert.throws(() => write.unlock(), /not held for writing/);
  read.unlock();
  assert.equal(write.tryLock({ timeout: 1 }), false);
  read.unlock();
  assert.deepEqual([write.tryLock(), write.tryLock(), read.tryLock()], [true, false, false]);
  assert.throws(() => read.unlock(), /not held for reading/);
});

test("waiting writers all go before a waiting reader", async () => {
  const { read, write } = new ReadWriteSpinLock();
  const log: string[] = [];
  write.lock();
  const tasks = [read, write, write].map((side) =>
    side.withLockAsync(() => log.push(side === read ? "read" : "write"))
  );
  write.unlock();
  await Promise.all(tasks);
  assert.deepEqual(log, ["write", "write", "read"]);
});

test("a blocking read does not deadlock on its own thread's waiting writer", async () => {
  const { read, write } = new ReadWriteSpinLock();
  read.lock();
  const written = write.withLockAsync(() => "written");
  assert.equal(read.tryLock({ timeout: 1 }), false);
  read.unlock();
  assert.equal(read.withLock(() => "read", { timeout: 30_000 }), "read");
  assert.equal(await written, "written");
});

test("the shared counter example loses no deposit", () => {
  const { stdout, stderr } = runScript(
    new URL("../../examples/shared_counter.ts", import.meta.url),
  );
  assert.equal(stdout, "400001 deposits, 100000.25 in all\n", stderr);
});

test("lockAsync() polls where there is no Atomics.waitAsync", async () => {
  const saved = Object.getOwnPropertyDescriptor(Atomics, "waitAsync")!;
  Reflect.deleteProperty(Atomics, "waitAsync");
  try {
    const lock = new SpinLock();
    lock.lock();
    const started = performance.now();
    const waiting = lock.lockAsync({ timeout: 60_000 });
    setTimeout(() => lock.unlock(), 5);
    await waiting;
    // The timeout takes a last look too, so only the time shows that a poll came first.
    assert.ok(performance.now() - started < 50_000 && !lock.tryLock());
  } finally {
    Object.defineProperty(Atomics, "waitAsync", saved);
  }
});
