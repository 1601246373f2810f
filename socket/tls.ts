/** TLS, as policies. */

import {
  checkClientOptions,
  checkServerOptions,
  type PeerCertificate,
  type TlsClientOptions,
  type TlsServerOptions,
} from "./_runtime/tls_options.ts";
import { definePolicy, IP, noMembers, type Policy } from "./_socket/define_policy.ts";

export type { PeerCertificate, TlsClientOptions, TlsServerOptions };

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
  checkClientOptions(options);
  return definePolicy({
    name: "tlsClient",
    needs: ["tcp", IP, "connectable"],
    accepted: noMembers,
    members(core) {
      core.tlsClient = options;
      return {};
    },
  });
}

/** Makes `accept` give only connections that finish a handshake. It needs `listening`. */
export function tlsServer(options: TlsServerOptions): Policy<"tlsServer"> {
  checkServerOptions(options);
  return definePolicy({
    name: "tlsServer",
    needs: ["tcp", IP, "listening"],
    accepted: noMembers,
    members(core) {
      core.tlsServer = options;
      return {};
    },
  });
}
