/** Programs whose end, or whose process, is under test. The first argument names one. */

import { once } from "node:events";
import { connect as netConnect } from "node:net";
import process from "node:process";
import { connect, serve, UnixListener } from "../../socket/mod.ts";

const [name, ...args] = process.argv.slice(2);
const port = Number(args[0]);
const block = (ms: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const programs: Record<string, () => Promise<unknown>> = {
  async upload() {
    const socket = await connect({ port });
    await socket.write(new Uint8Array(Number(args[1])));
    await socket.close();
  },
  /** Sends lines of a size, and reads the answer to each. */
  async converse() {
    await using socket = await connect({ port });
    for (let left = Number(args[1]); left > 0; left--) {
      await socket.write(`${"x".repeat(Number(args[2]))}\n`);
      await socket.readLine();
    }
  },
  async download() {
    const server = await serve({ port: 0 }, async (client) => {
      void server.close();
      await client.write(new Uint8Array(6_000_000));
    });
    console.log(server.localAddress.port + "");
    await server.finished;
    process.exit();
  },
  /** Once the peer has spoken, says its last words and resets. */
  async lastWords() {
    const socket = netConnect({ port, host: "127.0.0.1", allowHalfOpen: true });
    await once(socket, "data");
    socket.write("half a rep", () => socket.resetAndDestroy());
  },
  /** A server that accepts nothing for a while. */
  async busy() {
    const server = await serve({ port: 0 }, (client) => client.write("hi\n"));
    console.log(server.localAddress.port + "");
    setTimeout(() => block(1000));
  },
  async throwing() {
    const server = await serve({ port: 0 }, async (client) => {
      throw new Error(`no ${await client.readLine()}`);
    }, { onError: (error) => console.error(new Error("in a log").stack, error) });
    console.log(server.localAddress.port + "");
  },
  async fullBacklog() {
    const server = await serve(`127.0.0.2:${port}`, (client) => client.read(), { backlog: 1 });
    process.stdout.write(`${server.localAddress.port}\n`, () => block(30_000));
  },
  async unixListener() {
    const listener = new UnixListener();
    await listener.bind(args[0]);
    await listener.listen();
    console.log("listening");
    await listener.accept();
  },
  async secureClient() {
    const tls = { ca: args[1], serverName: "localhost" };
    await using socket = await connect({ port }, { tls });
    console.log(await socket.readLine());
  },
};
await programs[name]();
