/** The type of a composed socket, and the combinations that the compiler refuses. */

import type { AddressOf, Family, Protocol } from "./families.ts";
import type {
  Bindable,
  Connectable,
  DatagramSocket,
  IpOptions,
  Listening,
  Selectable,
  Socket,
  SocketOptions,
  Stream,
  TcpOptions,
  UdpOptions,
} from "./members.ts";
import type { Policy } from "./policy.ts";
import type { Bytes, Datagram, Limits } from "./types.ts";

/**
 * For each built-in policy: what else must be there, and the members that it gives every socket,
 * accepted ones too. `BuiltIn<Bytes>["tcpOptions"]["members"]` is `TcpOptions`.
 *
 * @internal
 */
export interface BuiltIn<Data> {
  listening: { needs: "tcp" | "bindable"; members: unknown };
  selectable: { needs: never; members: Selectable<Data> };
  socketOptions: { needs: "tcp" | "an IP family"; members: SocketOptions };
  tcpOptions: { needs: "tcp" | "an IP family"; members: TcpOptions };
  ipOptions: { needs: "an IP family"; members: IpOptions };
  udpOptions: { needs: "udp"; members: UdpOptions };
  tlsClient: { needs: "tcp" | "an IP family" | "connectable"; members: unknown };
  tlsServer: { needs: "tcp" | "an IP family" | "listening"; members: unknown };
}

/**
 * The names of a union of policies: `NameOf<Policy<"a"> | Policy<"b">>` is `"a" | "b"`.
 *
 * @internal
 */
export type NameOf<Ps> = Ps extends Policy<infer Name> ? Name : never;

/**
 * `Then` if a policy of `Ps` has one of the names: `If<Policy<"a">, "a" | "b", X>` is `X`.
 *
 * @internal
 */
export type If<Ps, Names extends string, Then, Else = unknown> =
  [Extract<Ps, Policy<Names>>] extends [never] ? Else : Then;

/**
 * The members of users' policies: `Custom<Policy<"custom", A> | Policy<"custom", B>>` is `A & B`.
 *
 * @internal
 */
export type Custom<Ps> =
  (Ps extends Policy<"custom", infer M> ? (members: M) => void : never) extends
    (members: infer All) => void ? All : never;

/**
 * The members that a listener passes on: `Shared<IpAddress, Bytes, typeof tcpOptions>`.
 *
 * @internal
 */
export type Shared<A, Data, Ps> =
  & Socket<A>
  & Custom<
    {
      [Name in keyof BuiltIn<Data>]: If<
        Ps,
        Name,
        Policy<"custom", BuiltIn<Data>[Name]["members"]>,
        never
      >;
    }[keyof BuiltIn<Data>]
  >
  & Custom<Ps>;

/** A socket of a family, a protocol and a union of policies: `Composed<typeof ipv4, typeof udp, never>`. */
export type Composed<F extends Family, P extends Protocol, Ps> =
  & If<Ps, "connectable", Connectable<AddressOf<F>>>
  & If<Ps, "bindable", Bindable<AddressOf<F>>>
  & (P extends Protocol<"udp"> ? Shared<AddressOf<F>, Datagram, Ps> & DatagramSocket
    :
      & Shared<AddressOf<F>, Bytes, Ps>
      & If<Ps, "connectable", Stream<AddressOf<F>>>
      & If<
        Ps,
        "listening",
        Listening<
          Shared<AddressOf<F>, Bytes, Ps> & Stream<AddressOf<F>>
        >
      >);

/** A class that `compose` made. */
export interface SocketClass<S> {
  /** Makes a socket that is not yet open. */
  new (limits?: Limits): S;
}

/**
 * Why a combination makes no sense, or `never`: `Objection<typeof unix, typeof udp, never>`.
 *
 * @internal
 */
export type Objection<F extends Family, P extends Protocol, Ps> =
  | (P extends Protocol<"udp">
    ? F extends Family<"ipv4" | "ipv6"> ? never : "udp needs ipv4 or ipv6"
    : If<Ps, "connectable" | "listening", never, "tcp needs connectable or listening">)
  | Unmet<
    NameOf<Ps>,
    NameOf<Ps> | P["protocol"] | ("unix" extends F["family"] ? never : "an IP family")
  >;

/**
 * What policies need and do not have: `Unmet<"udpOptions", "tcp">` is `"udpOptions needs udp"`.
 *
 * @internal
 */
export type Unmet<Name, Present> = Name extends keyof BuiltIn<unknown>
  ? `${Name} needs ${Exclude<BuiltIn<unknown>[Name]["needs"], Present>}`
  : never;

/**
 * Nothing, or a type that no protocol has and that shows the reason: `Unless<"udp needs ipv4">`.
 *
 * @internal
 */
export type Unless<Reason> = [Reason] extends [never] ? unknown
  : { readonly cannotCompose: Reason };
