import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import { runScript } from "../_support.ts";
import { certificates, inFolder, noOpenssl, trusting } from "./_certificates.ts";
import { eventually, listener } from "./_sockets.ts";

const ROOT = "/usr/lib/postgresql";
const bin = (existsSync(ROOT) ? readdirSync(ROOT) : []).map((version) => `${ROOT}/${version}/bin`)
  .find((folder) => existsSync(`${folder}/initdb`));
const example = new URL("../../examples/postgres_client.ts", import.meta.url);

/** The server refuses to run as root. */
function account() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) =>
    Number(spawnSync("id", [flag, "postgres"], { encoding: "utf8" }).stdout);
  return { uid: id("-u"), gid: id("-g") };
}

test("the PostgreSQL example upgrades to TLS, logs in and runs a query", {
  skip: noOpenssl || (!bin && "needs Debian's postgresql"),
}, () =>
  inFolder(async (cwd) => {
    const user = account();
    const files = { ...certificates.server, ca: trusting.ca, password: "sesame" };
    for (const [name, content] of Object.entries(files)) {
      writeFileSync(`${cwd}/${name}`, content, { mode: 0o600 });
    }
    for (const name of ["", ...Object.keys(files)]) {
      if (user) chownSync(`${cwd}/${name}`, user.uid, user.gid);
    }
    const setup =
      "-D data -U tester -A scram-sha-256 --pwfile password -E UTF8 --no-locale --no-sync";
    const made = spawnSync(`${bin}/initdb`, setup.split(" "), { cwd, ...user, encoding: "utf8" });
    assert.equal(made.status, 0, made.stderr);

    const free = await listener();
    const { port } = free.localAddress;
    await free.close();
    const settings = [
      `port=${port}`,
      "listen_addresses=127.0.0.1",
      "unix_socket_directories=",
      "ssl=on",
      "ssl_cert_file=../cert",
      "ssl_key_file=../key",
      "fsync=off",
    ].flatMap((setting) => ["-c", setting]);
    const server = spawn(`${bin}/postgres`, ["-D", "data", ...settings], { cwd, ...user });
    const closed = once(server, "close");
    let log = "";
    server.stderr.on("data", (data) => log += data);
    const query = (sql: string, env = {}) =>
      runScript(example, [`localhost:${port}`, sql], {
        env: {
          PGUSER: "tester",
          PGPASSWORD: "sesame",
          PGDATABASE: "postgres",
          PGSSLROOTCERT: `${cwd}/ca`,
          ...env,
        },
      });
    try {
      await eventually(() => log.includes("ready to accept") || server.exitCode !== null);
      const { status, stdout, stderr } = query(
        "select ssl, n, 'é' as text, null as nothing from pg_stat_ssl, generate_series(1, 5000) n" +
          " where pid = pg_backend_pid() order by n",
      );
      assert.equal(status, 0, stderr + log);
      const rows = stdout.trim().split("\n").map((line) => JSON.parse(line));
      assert.deepEqual([rows.length, rows[4999]], [5000, {
        ssl: "t",
        n: "5000",
        text: "é",
        nothing: null,
      }]);
      assert.match(query("select 1", { PGPASSWORD: "wrong" }).stderr, /authentication failed/);
      assert.match(query("select 1", { PGSSLROOTCERT: "" }).stderr, /Cannot start TLS/);
    } finally {
      server.kill("SIGINT");
      await closed;
    }
  }));
