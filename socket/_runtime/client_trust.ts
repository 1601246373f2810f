/** Decides which clients a server with `requestCert` admits. */

import { isDeno } from "../../_internal/runtime.ts";
import { Recent } from "../_base/recent.ts";
import type { PeerCertificate } from "./tls_options.ts";
import { isCurrent, isVersion1, maySign, parse, pemsIn } from "./x509.ts";

const MAX_VERIFIED = 50_000;

/** The parts of a socket of `node:tls` that tell how its handshake went. */
interface Handshaken {
  readonly authorized: boolean;
  readonly authorizationError: Error | string | null;
  readonly _handle?: { verifyError?(): Error | string | null };
  isSessionReused(): boolean;
}

export class ClientTrust {
  /** What the runtime is to check chains against. */
  readonly anchors: string[];
  /** On Deno: the fingerprints in `ca`, and whether any certificate there may sign others. */
  readonly #listed = new Set<string>();
  readonly #hasAuthority: boolean = true;
  /** The fingerprints of the clients that a full handshake has verified. */
  readonly #verified = new Recent<true>(MAX_VERIFIED);

  constructor(ca: string[]) {
    this.anchors = ca;
    if (!isDeno) return;
    // A client whose own certificate were an anchor could make up others.
    const authorities = pemsIn(ca).filter((pem) => {
      const certificate = parse(pem);
      this.#listed.add(certificate.fingerprint256);
      return maySign(certificate);
    });
    this.#hasAuthority = authorities.length > 0;
    if (this.#hasAuthority) this.anchors = authorities;
  }

  /** A handshake succeeds with any certificate. Only a `tls.Server` would go on to ask the verdict. */
  check(socket: Handshaken, peer: PeerCertificate | undefined): void {
    if (!peer) throw new Error("the client has no certificate");
    const objection = isDeno ? this.#objectionOnDeno(socket, peer) : verdictOf(socket);
    if (!objection) return;
    const reason = typeof objection === "string" ? objection : objection.message;
    throw new Error(`the certificate of the client is refused: ${reason}`);
  }

  #objectionOnDeno(socket: Handshaken, peer: PeerCertificate): Error | string | undefined {
    const { raw, fingerprint256 } = peer;
    if (!this.#listed.has(fingerprint256)) {
      const verdict = this.#hasAuthority ? verdictOf(socket) : '"ca" has no authority in force';
      if (verdict) return verdict;
    }
    // Deno asks for no proof of the key of such a one.
    if (isVersion1(raw)) return "Deno needs X.509 version 3";
    if (!isCurrent(parse(raw))) return "it has expired, or is not yet valid";
    // Deno resumes the session of any server in the process, even one whose client was refused.
    if (socket.isSessionReused() && !this.#verified.has(fingerprint256)) {
      return "it comes from a session that this server did not verify";
    }
    this.#verified.get(fingerprint256, () => true);
  }
}

/** Why the runtime does not trust the peer, if it does not. Bun has only the second way to say. */
function verdictOf(socket: Handshaken): Error | string | null {
  if (socket._handle?.verifyError) return socket._handle.verifyError();
  return socket.authorizationError || (socket.authorized ? null : "it is not verified");
}
