/** TLS, as policies. */

import type { TlsClientOptions, TlsServerOptions } from "./_runtime/tls_options.ts";
import type { Core } from "./_socket/core.ts";
import { definePolicy, IP, noMembers } from "./_socket/define_policy.ts";
import type { Secure } from "./members.ts";
import type { Policy } from "./policy.ts";

export type { TlsClientOptions, TlsServerOptions };

/**
 * Makes `connect` secure the stream, and verify the server. It needs `connectable`.
 *
 * @example
 * ```ts
 * import { compose, connectable, ip, tcp, tlsClient } from "@xtl/xtl/socket";
 *
 * const SecureClient = compose(ip, tcp, connectable, tlsClient({ alpnProtocols: ["http/1.1"] }));
 * ```
 */
export function tlsClient(options: TlsClientOptions = {}): Policy<"tlsClient"> {
  return definePolicy({
    name: "tlsClient",
    needs: ["tcp", IP, "connectable"],
    accepted: noMembers,
    members(core) {
      core.tlsClient = options;
      return secureMembers(core);
    },
  });
}

/** Makes `accept` give only connections that finish a handshake. It needs `listening`. */
export function tlsServer(options: TlsServerOptions): Policy<"tlsServer"> {
  const { cert, key, handshakeTimeout = 1 } = options ?? {};
  if (![cert, key].every((pem) => typeof pem === "string" && pem.includes("-----BEGIN"))) {
    throw new TypeError(
      "Cannot set up TLS: cert and key must be text in PEM, and not paths or bytes",
    );
  }
  if (!(handshakeTimeout > 0 && handshakeTimeout < 2 ** 31)) {
    throw new RangeError(
      `Cannot set up TLS: handshakeTimeout must be from 1 to 2147483647, got ${handshakeTimeout}`,
    );
  }
  return definePolicy({
    name: "tlsServer",
    needs: ["tcp", IP, "listening"],
    accepted: secureMembers,
    members(core) {
      core.tlsServer = options;
      return {};
    },
  });
}

function secureMembers(core: Core): Secure {
  return {
    get alpnProtocol() {
      return core.connection?.channel.alpnProtocol;
    },
  };
}
