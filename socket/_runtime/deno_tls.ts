/**
 * Chooses between Deno's two kinds of TLS.
 *
 * Deno's own has no client certificates on a server, cannot take over an accepted connection, and
 * keeps its descriptor for as long as a peer stalls. So servers use `node:tls`, as a layer.
 *
 * That module accepts some chains on the names of their issuers, without checking a signature. So
 * clients leave trust to Deno's own, except where `ca` holds the very certificate of the server,
 * which Deno's own refuses if it is marked as an authority.
 */

import { translate, unsupported } from "../_base/faults.ts";
import { Recent } from "../_base/recent.ts";
import { formatAddress } from "../address.ts";
import { type Conn, DenoChannel } from "./deno_channel.ts";
import { layer } from "./layered_channel.ts";
import { certificateOf, clientSide, serverSide } from "./node_tls.ts";
import { listOf, type PeerCertificate, type TlsServerOptions } from "./tls_options.ts";
import {
  type Address,
  type Channel,
  type ClientTls,
  NotPinned,
  type Opening,
} from "./transport.ts";
import { isDenoBefore } from "./version.ts";
import { isCurrent, maySign, parse, pemsIn } from "./x509.ts";

declare const Deno: {
  connectTls(options: object): Promise<Conn>;
  startTls(conn: Conn, options: object): Promise<Conn>;
};

/** Before this, `node:tls` over a stream could hang or panic. */
export function hasLayer(): boolean {
  return !isDenoBefore(9, 5);
}

export function secureServer(
  plain: Channel,
  options: TlsServerOptions,
  early: Uint8Array[],
): Opening {
  if (!hasLayer()) throw unsupported("start TLS as a server", "Deno can from version 2.9.5");
  return layer(plain, early, (stream) => serverSide(stream, options));
}

/** `Deno.startTls` takes no certificate, so a client that has one must say so as it connects. */
export function connectWithCertificate(remote: Address, tls: ClientTls): Promise<Conn> | undefined {
  if (!tls.cert || pinsOf(tls).length > 0) return undefined;
  const { cert, key, serverName } = tls;
  const name = { [Symbol.for("unstableServerName")]: serverName };
  return Deno.connectTls({ ...remote, ...nativeOptions(tls), cert, key, ...name }).catch(
    (thrown) => {
      // What is no fault of the system's is one of the certificate or the key.
      throw translate(`connect to ${formatAddress(remote)}`, thrown, "ETLS");
    },
  );
}

export async function secureClient(plain: Channel, options: ClientTls): Promise<Opening> {
  const { conn, reading } = plain as DenoChannel;
  if (options.verify === false) {
    throw unsupported(
      "turn off verification",
      'Deno cannot for one connection; give the certificate as "ca"',
    );
  }
  if (conn.handshake) return nativeOpening(plain as DenoChannel, true);
  const pins = pinsOf(options);
  if (pins.length > 0) return pinned(plain, options, pins);
  if (options.cert) {
    throw unsupported("start TLS with a client certificate", "Deno takes one only as it connects");
  }
  if (reading) {
    throw unsupported("start TLS", "Deno cannot after a read that timed out or was aborted");
  }
  const settings = { ...nativeOptions(options), hostname: options.serverName };
  return nativeOpening(new DenoChannel(await Deno.startTls(conn, settings)), true);
}

function nativeOptions(tls: ClientTls): object {
  return { caCerts: trustOf(tls).anchors, alpnProtocols: tls.alpnProtocols };
}

export function nativeOpening(channel: DenoChannel, isClient: boolean): Opening {
  return {
    channel,
    async handshake() {
      const { alpnProtocol } = await channel.conn.handshake!();
      const read = isClient ? certificateReader(channel.conn) : () => undefined;
      channel.session = { alpnProtocol: alpnProtocol ?? undefined, peerCertificate: read };
    },
  };
}

/** Deno keeps the method under a symbol of its own. It works only while the connection is open. */
function certificateReader(conn: Conn): () => PeerCertificate | undefined {
  const method = Object.getOwnPropertySymbols(Object.getPrototypeOf(conn))
    .find(({ description }) => description === "getPeerCertificate");
  const peer = method && certificateOf(Reflect.apply(Reflect.get(conn, method), conn, [false]));
  return () => {
    if (peer) return peer;
    throw unsupported("get the certificate of the peer", "this version of Deno does not give it");
  };
}

interface Pin {
  readonly pem: string;
  readonly fingerprint256: string;
}

/** What `ca` comes to for one server. */
interface Trust {
  /** For Deno's own TLS: without what is out of date, or is neither an authority nor this server's. */
  readonly anchors: string[];
  /** The certificates that name the server and are marked as authorities. */
  readonly pins: Pin[];
}

const knownTrust = /* @__PURE__ */ new Recent<Trust>(64);

function trustOf({ ca, serverName }: ClientTls): Trust {
  const texts = listOf(ca);
  if (texts.length === 0 || !hasLayer()) return { anchors: texts, pins: [] };
  return knownTrust.get([serverName, ...texts].join("\0"), () => {
    const { checkServerIdentity } = process.getBuiltinModule("node:tls");
    const pins: Pin[] = [];
    const anchors = pemsIn(texts).filter((pem) => {
      try {
        const certificate = parse(pem);
        const named = !checkServerIdentity(serverName, certificate.toLegacyObject() as never);
        if (certificate.ca && named) pins.push({ pem, fingerprint256: certificate.fingerprint256 });
        return maySign(certificate) || (named && isCurrent(certificate));
      } catch {
        // Deno's own TLS will say what is wrong with it.
        return true;
      }
    });
    return { anchors, pins };
  });
}

function pinsOf(tls: ClientTls): Pin[] {
  return tls.unpinned ? [] : trustOf(tls).pins;
}

function pinned(plain: Channel, options: ClientTls, pins: Pin[]): Opening {
  return layer(plain, [], (stream) => {
    const ca = pins.map(({ pem }) => pem);
    const { socket, session } = clientSide(stream, { ...options, ca, verify: false });
    const checked = session.then((agreed) => {
      const shown = agreed.peerCertificate()?.fingerprint256;
      if (!pins.some(({ fingerprint256 }) => fingerprint256 === shown)) {
        throw new NotPinned(
          `"ca" has a certificate for ${options.serverName}, and the server shows another`,
        );
      }
      const { authorized, authorizationError } = socket as Record<string, unknown>;
      if (authorized !== true) throw new Error(`the certificate is refused: ${authorizationError}`);
      return agreed;
    });
    return { socket, session: checked };
  });
}
