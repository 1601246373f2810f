/**
 * The shapes of `_c/c_type.ts`, without what only a layout needs. Each has an alias of its own: a
 * literal inside another alias would keep that one's arguments, and the compiler would then walk
 * all the names of a text again at every step.
 */

export type Void = { kind: "void" };
export type Scalar<Name> = { kind: "scalar"; name: Name };
export type Foreign<Name> = { kind: "foreign"; name: Name };
export type Struct<Name, List> = { kind: "struct"; name: Name; members: List };
export type Union<Name, List> = { kind: "struct"; name: Name; members: List; union: true };
export type PointerType<To, Constant> = { kind: "pointer"; to: To; constant: Constant };
export type ArrayType<Of, Length> = { kind: "array"; of: Of; length: Length };
export type FunctionType<Result, List> = { kind: "function"; result: Result; parameters: List };
export type VariadicType<Result, List> = {
  kind: "function";
  result: Result;
  parameters: List;
  variadic: true;
};
export type Member<Name, Type> = { name: Name; type: Type };

/** A type whose meaning is known only at run time. */
export type Unknown = { kind: "unknown" };

export type Pair<A, B> = [A, B];
