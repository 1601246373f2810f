/** TLS by `node:tls`, over a socket of `node:net` or any other duplex stream. */

import { isDeno } from "../../_internal/runtime.ts";
import { hungUp } from "../_base/faults.ts";
import { Recent } from "../_base/recent.ts";
import { ClientTrust } from "./client_trust.ts";
import { listOf, type PeerCertificate, type TlsServerOptions } from "./tls_options.ts";
import type { ClientTls, Session } from "./transport.ts";

type Tls = ReturnType<typeof process.getBuiltinModule<"node:tls">>;
type TlsSocket = InstanceType<Tls["TLSSocket"]>;

/** A socket of `node:tls`, and the outcome of its handshake. */
export interface TlsSide {
  readonly socket: object;
  readonly session: Promise<Session>;
}

interface Context {
  readonly secureContext: ReturnType<Tls["createSecureContext"]>;
  /** For a server that asks for certificates. */
  readonly trust: ClientTrust | undefined;
}

/** Reading the usual roots takes far longer than a handshake, so contexts are shared. */
const contexts = /* @__PURE__ */ new Recent<Context>(64);

function contextFor(
  role: "client" | "server" | "strict server",
  { ca, cert, key }: Pick<ClientTls, "ca" | "cert" | "key">,
): Context {
  const given = listOf(ca);
  return contexts.get([role, cert, key, ...given].join("\0"), () => {
    // Deno would find a key that does not fit only in a handshake, or leave it out.
    if (isDeno && cert) checkKey(cert, key!);
    // On its own, `ca` would replace the usual roots.
    const roots = role === "client" && given.length > 0 && !isDeno ? usualRoots() : [];
    const trust = role === "strict server" ? new ClientTrust(given) : undefined;
    const secureContext = process.getBuiltinModule("node:tls").createSecureContext({
      ca: trust ? trust.anchors : given.length > 0 ? roots.concat(given) : undefined,
      cert,
      key,
      sessionIdContext: role,
    });
    return { secureContext, trust };
  });
}

function usualRoots(): string[] {
  const tls: Tls & { getCACertificates?(): string[] } = process.getBuiltinModule("node:tls");
  if (tls.getCACertificates) return tls.getCACertificates();
  const roots = [...tls.rootCertificates], extra = process.env.NODE_EXTRA_CA_CERTS;
  try {
    if (extra) roots.push(process.getBuiltinModule("node:fs").readFileSync(extra, "utf8"));
  } catch {
    // Node has warned of it, and gone on without.
  }
  return roots;
}

function checkKey(cert: string, key: string): void {
  const { X509Certificate, createPrivateKey } = process.getBuiltinModule("node:crypto");
  if (new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))) return;
  throw new Error("the key is not that of the certificate");
}

function serverContext(options: TlsServerOptions): Context {
  return contextFor(options.requestCert ? "strict server" : "server", options);
}

export function checkServerKey(options: TlsServerOptions): void {
  serverContext(options);
}

/** Settles when a socket emits `event`, or fails or ends first. */
export function when(socket: object, event: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const stream = socket as TlsSocket;
    const ended = (): void => reject(hungUp());
    stream.once("error", reject).once("end", ended).once("close", ended).once(event, () => {
      stream.off("end", ended).off("close", ended);
      resolve();
    });
  });
}

export function clientSide(stream: object, options: ClientTls): TlsSide {
  const { serverName, alpnProtocols, verify = true } = options;
  const socket = process.getBuiltinModule("node:tls").connect({
    socket: stream as TlsSocket,
    host: serverName,
    servername: process.getBuiltinModule("node:net").isIP(serverName) ? undefined : serverName,
    secureContext: contextFor("client", options).secureContext,
    ALPNProtocols: alpnProtocols && [...alpnProtocols],
    rejectUnauthorized: verify,
  });
  return sideOf(socket, "secureConnect", () => {});
}

export function serverSide(stream: object, options: TlsServerOptions): TlsSide {
  const { secureContext, trust } = serverContext(options);
  const requestCert = Boolean(options.requestCert);
  const socket = new (process.getBuiltinModule("node:tls").TLSSocket)(stream as TlsSocket, {
    isServer: true,
    secureContext,
    requestCert,
    rejectUnauthorized: requestCert,
    ALPNProtocols: options.alpnProtocols && [...options.alpnProtocols],
  });
  return sideOf(socket, "secure", (peer) => trust?.check(socket, peer));
}

function sideOf(
  socket: TlsSocket,
  event: string,
  check: (peer: PeerCertificate | undefined) => unknown,
): TlsSide {
  // Without a tls.Server around it, a socket tells of a bad record in no other way.
  socket.on("_tlsError", (error) => socket.destroy(error));
  const session = when(socket, event).then((): Session => {
    // A socket forgets its peer when it closes.
    const peer = certificateOf(socket.getPeerCertificate());
    check(peer);
    return { alpnProtocol: socket.alpnProtocol || undefined, peerCertificate: () => peer };
  });
  session.catch(() => {});
  return { socket, session };
}

type Legacy = Omit<PeerCertificate, "validTo"> & { readonly valid_to: string };

/** Makes ours of the object that `getPeerCertificate` gives. */
export function certificateOf(given: object | null | undefined): PeerCertificate | undefined {
  const { subject, issuer, valid_to, fingerprint256, raw } = (given ?? {}) as Legacy;
  return raw && {
    subject: { ...subject },
    issuer: { ...issuer },
    validTo: new Date(valid_to),
    fingerprint256,
    raw: Uint8Array.from(raw),
  };
}
