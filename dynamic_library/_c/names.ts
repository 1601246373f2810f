/** What the names of one library stand for. */

import { type CType, type Declared, type Qualified, spell, type Struct } from "./c_type.ts";
import { Fault } from "./fault.ts";

/** An integer is a bigint whatever its type, as is a pointer. A string is its bytes. */
export interface Constant {
  type: CType;
  value: bigint | number | Uint8Array;
}

export class Names {
  readonly typedefs = new Map<string, Qualified>();
  /** Structs and unions, by tag. */
  readonly structs = new Map<string, Struct>();
  readonly enums = new Map<string, CType>();
  readonly enumerators = new Map<string, Constant | Fault>();
  /** Functions and variables. */
  readonly symbols = new Map<string, Declared>();
  /** Why a declaration was passed over, for each name that it may have declared. */
  readonly faults = new Map<string, Fault>();

  definitionOf(type: Struct): Struct | undefined {
    return type.members ? type : this.structs.get(type.name);
  }

  /** Whether values of the type have a known size. */
  isSized(type: CType): boolean {
    if (type.kind === "struct") return this.definitionOf(type) !== undefined;
    if (type.kind === "array") return type.length !== null;
    if (type.kind === "foreign") return type.size !== null;
    return type.kind === "scalar" || type.kind === "pointer";
  }

  /** Gives the type if its size is known, and otherwise throws the reason. */
  sized(type: CType): CType {
    if (this.isSized(type)) return type;
    if (type.kind === "foreign") throw new Fault(`"${type.name}" is not supported`, "ENOTSUP");
    if (type.kind !== "struct") throw new Fault(`"${spell(type)}" has no size`);
    throw this.faults.get(type.name) ??
      new Fault(`the type "${type.name}" is not known; define it in the "types" option`);
  }
}
