/** What users say of TLS. */

/** Options for {@linkcode tlsClient}. */
export interface TlsClientOptions {
  /** Certificates in PEM to trust, besides the runtime's own. */
  readonly ca?: string | readonly string[];
  /** The name that the certificate must have. The default is the host that is connected to. */
  readonly serverName?: string;
  /** Application protocols to offer, the preferred one first. */
  readonly alpnProtocols?: readonly string[];
  /** `false` accepts any certificate, and so any impostor. Deno refuses it with `ENOTSUP`. */
  readonly verify?: boolean;
}

/** Options for {@linkcode tlsServer}. */
export interface TlsServerOptions {
  /** The certificate chain, in PEM. */
  readonly cert: string;
  /** The private key, in PEM. */
  readonly key: string;
  /** Application protocols to accept, the preferred one first. */
  readonly alpnProtocols?: readonly string[];
  /** The milliseconds that a client may take over its handshake. The default is 10,000. */
  readonly handshakeTimeout?: number;
}
