/** What users say of TLS, what they learn of it, and the checks on the former. */

import { textDecoder } from "../../_internal/text.ts";
import { type Effects, refuseStray } from "../_base/stray_options.ts";
import type { Bytes } from "../types.ts";

/** TLS options for the side that connects. */
export interface TlsClientOptions {
  /** Certificates in PEM to trust, besides the runtime's own: authorities, or the server's own. */
  readonly ca?: string | readonly string[];
  /** The name that the certificate must have. The default is the host that is connected to. */
  readonly serverName?: string;
  /** The certificate chain to show a server that asks for one, in PEM. */
  readonly cert?: string;
  /** The private key of `cert`, in PEM. */
  readonly key?: string;
  /** Application protocols to offer, the preferred one first. */
  readonly alpnProtocols?: readonly string[];
  /** `false` accepts any certificate, and so any impostor. Deno refuses it with `ENOTSUP`. */
  readonly verify?: boolean;
}

/** TLS options for the side that accepts. */
export interface TlsServerOptions {
  /** The certificate chain, in PEM. */
  readonly cert: string;
  /** The private key, in PEM. */
  readonly key: string;
  /** Admits only clients with a certificate that `ca` vouches for. */
  readonly requestCert?: boolean;
  /** For `requestCert`, the only certificates to trust, in PEM: authorities, or clients' own. */
  readonly ca?: string | readonly string[];
  /** Application protocols to accept, the preferred one first. */
  readonly alpnProtocols?: readonly string[];
  /** The milliseconds that a client may take over its handshake. The default is 10,000. */
  readonly handshakeTimeout?: number;
}

/** The certificate of a peer. `X509Certificate` of `node:crypto` reads more from `raw`. */
export interface PeerCertificate {
  /** Whose it is, by attribute, such as `CN`. An attribute that occurs again is a list. */
  readonly subject: Readonly<Record<string, string | readonly string[] | undefined>>;
  /** Who signed it, in the same form. */
  readonly issuer: PeerCertificate["subject"];
  /** When it expires. */
  readonly validTo: Date;
  /** The SHA-256 of `raw`, as pairs of capital hex digits between colons. */
  readonly fingerprint256: string;
  /** All of it, in DER. */
  readonly raw: Bytes;
}

export const HANDSHAKE_TIMEOUT = 10_000;

const ACTION = "set up TLS";
const CLIENT_KEYS = ["ca", "serverName", "cert", "key", "alpnProtocols", "verify"];
const SERVER_KEYS = ["cert", "key", "requestCert", "ca", "alpnProtocols"];

export function checkClientOptions(options: TlsClientOptions): void {
  const { cert, key, verify = true, serverName } = options;
  refuseStrayTls(options, (name, value) =>
    CLIENT_KEYS.includes(name) ||
    (name === "rejectUnauthorized" && value === verify) ||
    (name === "servername" && value === serverName) ||
    (name === "requestCert" && value === true));
  if (cert || key) checkPair(cert, key);
  // Node would take any other value as false.
  if (typeof verify !== "boolean") {
    throw new TypeError(`Cannot ${ACTION}: verify must be a boolean`);
  }
  checkAuthorities(options.ca);
}

export function checkServerOptions(options: TlsServerOptions): void {
  const { cert, key, ca, requestCert, handshakeTimeout = HANDSHAKE_TIMEOUT } = options ?? {};
  refuseStrayTls(options, (name, value) =>
    SERVER_KEYS.includes(name) ||
    (name === "rejectUnauthorized" && (value ? requestCert !== undefined : !requestCert)));
  checkPair(cert, key);
  checkAuthorities(ca);
  if (requestCert && listOf(ca).length === 0) {
    throw new TypeError(`Cannot ${ACTION}: requestCert needs "ca", to say which clients to trust`);
  }
  if (!(handshakeTimeout > 0 && handshakeTimeout < 2 ** 31)) {
    throw new RangeError(
      `Cannot ${ACTION}: handshakeTimeout must be from 1 to 2147483647, got ${handshakeTimeout}`,
    );
  }
}

function refuseStrayTls(options: object, honours: Effects["honours"]): void {
  refuseStray(ACTION, options, "tls", {
    honours: (name, value) => (name === "tls" && value === true) || honours(name, value),
    has: (option) => Boolean(options[option as never]),
  });
}

/** The options of a client, with the name that its server must have. */
export function forHost(
  options: TlsClientOptions,
  host: string,
): TlsClientOptions & { serverName: string } {
  const { ca, cert, key, alpnProtocols, verify } = options;
  // Node would check an empty name against "localhost".
  const serverName = options.serverName || host;
  // Node and Deno take the name from these.
  for (const name of ["host", "hostname"]) {
    if ([undefined, host, serverName].includes(options[name as never])) continue;
    throw new TypeError(
      `Cannot ${ACTION}: "${name}" would have no effect here; it is "serverName"`,
    );
  }
  return { ca, cert: cert || undefined, key: key || undefined, alpnProtocols, verify, serverName };
}

/** The texts of `ca`. */
export function listOf(ca: TlsClientOptions["ca"]): string[] {
  return [ca ?? []].flat().filter(Boolean)
    .map((pem) => ArrayBuffer.isView(pem) ? textDecoder().decode(pem as never) : String(pem));
}

function isPem(text: unknown): boolean {
  return typeof text === "string" && text.includes("-----BEGIN");
}

function checkPair(cert: unknown, key: unknown): void {
  if (isPem(cert) && isPem(key)) return;
  throw new TypeError(`Cannot ${ACTION}: cert and key must be text in PEM, and not paths or bytes`);
}

function checkAuthorities(ca: TlsClientOptions["ca"]): void {
  if (listOf(ca).every(isPem)) return;
  throw new TypeError(`Cannot ${ACTION}: ca must be text in PEM, and not a path`);
}
