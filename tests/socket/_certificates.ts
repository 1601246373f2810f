import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Identity {
  cert: string;
  key: string;
}

/** Runs `body` with a folder that is removed afterwards. */
export async function inFolder<T>(body: (folder: string) => T | Promise<T>) {
  const folder = mkdtempSync(join(tmpdir(), "xtl-"));
  try {
    return await body(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function makeAll(cwd: string) {
  const openssl = (line: string) => spawnSync("openssl", line.split(" "), { cwd }).status === 0;
  const read = (name: string) => readFileSync(join(cwd, name), "utf8");
  const newKey = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
  const make = (file: string, name: string, more = ""): Identity => {
    openssl(
      `req -x509 ${newKey} -days 2 -subj /CN=${name} -keyout ${file}.key -out ${file}.pem${more}`,
    );
    return { cert: read(`${file}.pem`), key: read(`${file}.key`) };
  };
  const by = (ca: string) =>
    ` -CA ${ca}.pem -CAkey ${ca}.key -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE`;
  const made = {
    authority: make("ca", "ca"),
    /** Another authority of the same name. */
    namesake: make("namesake", "ca"),
    server: make("server", "leaf", by("ca")),
    client: make("client", "alice", by("ca")),
    stranger: make("stranger", "alice", by("namesake")),
    /** What a plain `openssl req -x509` gives. */
    selfSigned: make("self", "localhost"),
    underSelfSigned: make("under", "leaf", by("self")),
    /** Signed with the key of a certificate that is no authority. */
    underClient: make("forged", "bob", by("client")),
    bystander: make("other", "other.invalid", " -addext basicConstraints=CA:FALSE"),
    underBystander: make("impostor", "leaf", by("other")),
  };
  openssl(`req ${newKey} -subj /CN=localhost -keyout bare.key -out bare.csr`);
  openssl("x509 -req -in bare.csr -CA namesake.pem -CAkey namesake.key -days 2 -out bare.pem");
  // Only `openssl ca` sets dates.
  const config = "[ca]\ndefault_ca=d\n[d]\ndatabase=index\nnew_certs_dir=.\nrand_serial=yes\n" +
    "default_md=sha256\nunique_subject=no\npolicy=p\nx509_extensions=x\n[p]\nCN=supplied\n" +
    "[x]\nbasicConstraints=CA:TRUE\n";
  writeFileSync(join(cwd, "config"), config);
  writeFileSync(join(cwd, "index"), "");
  const dated = (from: number, to: number): Identity => {
    const dates = `-startdate ${from}0101000000Z -enddate ${to}0101000000Z`;
    openssl(
      `ca -batch -config config -selfsign -keyfile bare.key ${dates} -in bare.csr -out dated`,
    );
    return { cert: read("dated").replace(/^[^]*?(?=-----)/, ""), key: read("bare.key") };
  };
  return {
    ...made,
    bareStranger: { cert: read("bare.pem"), key: read("bare.key") },
    expired: dated(2001, 2002),
    premature: dated(2201, 2202),
  };
}

const made = await inFolder(makeAll).catch(() => undefined);
export const noOpenssl = !made && "needs openssl 3";
export const certificates = made ??
  new Proxy({}, { get: () => ({ cert: "", key: "" }) }) as ReturnType<typeof makeAll>;
export const trusting = { ca: certificates.authority.cert, serverName: "localhost" };
