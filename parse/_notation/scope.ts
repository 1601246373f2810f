/** The rules of one grammar, and how the names in it resolve. */

import { quote } from "../_core/display.ts";
import { choice, type Expr } from "../_core/ir.ts";
import { didYouMean } from "../_core/near_names.ts";
import type { Notation } from "../_readers/cursor.ts";
import { read, type Reading } from "../_readers/read.ts";
import type { Source } from "../_readers/source.ts";
import {
  isReadable,
  type Reference,
  reference,
  referencesIn,
  SKIP_RULE,
  spell,
  type WrittenRule,
} from "../_readers/written.ts";
import { GrammarError } from "../errors.ts";
import { citedBy, citesDocument, type Labelled } from "./citations.ts";
import { CORE_RULES } from "./core_rules.ts";
import { combine, keyOf, type Layer } from "./layers.ts";
import { checkLiterals, placeSupplied, type Supplied } from "./named_options.ts";

/** A rule, with the scope in which its body's names resolve. */
export interface NamedRule {
  readonly name: string;
  readonly body: Expr;
  readonly scope: Scope;
  /** Where errors about it point. */
  readonly source: Source;
  readonly offset: number;
  /** The definitions in force, as their texts write them. A supplied rule has none. */
  readonly definitions: readonly WrittenRule[];
  /** Core rules make no nodes. */
  readonly core: boolean;
  /** Whether a user gave it as a typed rule, so that its calls are already linked. */
  readonly supplied?: true;
}

/** How a grammar that is written over tokens reads characters. The linker applies it. */
export interface Lexis {
  /** May stand any number of times before each terminal and token, and at the end. */
  readonly skip: Expr | undefined;
  /** The rules within which nothing is skipped, and case always counts. */
  readonly tokens: ReadonlySet<NamedRule>;
  /** Whether a token, and each piece of skipped text, takes its longest match and no other. */
  readonly longest: boolean;
  /** Whether, with `longest`, every terminal also yields to a longer match of any other. */
  readonly lexer?: boolean;
  /** Whether a literal outside the tokens matches in any case. */
  readonly ignoresCase: (literal: string) => boolean;
}

export interface ScopeOptions {
  readonly bases?: readonly Scope[];
  readonly imports?: readonly Labelled<Scope>[];
  /** By rule name, or by the text of a piece of prose. */
  readonly supplied?: readonly (readonly [name: string, rule: Expr | NamedRule])[];
  readonly skip?: Expr;
  readonly tokens?: readonly string[];
  readonly ignoreCase?: boolean | readonly string[];
  readonly lexer?: boolean | undefined;
}

/** One text of a grammar, with the options that it was loaded with. */
interface Part {
  readonly reading: Reading;
  readonly options: ScopeOptions;
  readonly layers: readonly Layer[];
}

/** A reference that may be resolved already, or may be what "=/" adds to. */
type Target = Reference & { readonly rule?: NamedRule; readonly inherited?: true };

let core: Scope | undefined;

function coreScope(): Scope {
  return core ??= new Scope(read(CORE_RULES, ["abnf"]), {}, true);
}

export class Scope {
  readonly notation: Notation;
  /** The grammar's own text. Those of its bases are reached through their rules. */
  readonly source: Source;
  readonly caseless: boolean;
  /** The rules of the texts, in order, bases first. */
  readonly rules: readonly NamedRule[];
  /** What looks like a rule in a document, and could not be read. */
  readonly unreadable: readonly NamedRule[];
  readonly lexis: Lexis | undefined;
  /** The texts of all the bases, each once, and then the grammar's own. */
  readonly #parts: readonly Part[];
  readonly #byKey = new Map<string, NamedRule>();
  readonly #core: Scope | undefined;
  /** The rules that stand for what references mean by themselves. */
  readonly #meanings = new Map<Reference, NamedRule>();

  constructor(reading: Reading, options: ScopeOptions, isCore = false) {
    this.notation = reading.notation;
    this.source = reading.source;
    this.caseless = reading.notation.family === "abnf";
    this.#core = this.caseless && !isCore ? coreScope() : undefined;
    const bases = [...new Set(options.bases?.flatMap((base) => base.#parts))];
    this.#parts = [...bases, this.#partOf(reading, options, bases)];

    for (
      const [key, group] of combine(this.#parts.flatMap(({ layers }) => layers), this.caseless)
    ) {
      this.#byKey.set(key, this.#define(group, isCore));
    }
    const written = this.#written().filter(({ name }) => name !== SKIP_RULE);
    const rules = new Set(written.filter(isReadable).map(({ name }) => this.own(name)!));
    this.rules = [...rules];
    this.unreadable = [...new Set(written.map(({ name }) => this.own(name)!))]
      .filter((rule) => !rules.has(rule));
    this.lexis = this.#lexis();
  }

  /** The rule from which a parser starts if none is named. */
  get start(): NamedRule {
    const { start } = this.#parts[0].reading.notation;
    const rule = start === undefined ? this.rules[0] : this.own(start);
    if (rule) return rule;
    if (start === undefined) throw new GrammarError("Cannot find a start rule: the text has none");
    throw new GrammarError(
      `Cannot find rule ${
        quote(start)
      }: ${this.notation.title} starts from it, unless another is named`,
      { rule: start },
    );
  }

  /** An error that points to the definition of a rule. */
  errorAt(rule: NamedRule, reason: string): GrammarError {
    return rule.source.error(reason, rule.offset, rule.name);
  }

  own(name: string): NamedRule | undefined {
    return this.#byKey.get(keyOf(name, this.caseless));
  }

  /** The rule that a caller names. */
  require(name: string): NamedRule {
    const rule = this.own(name) ?? this.#core?.own(name) ??
      this.#imported(name, "", this.source)[0];
    if (rule) return rule;
    throw new GrammarError(`Cannot find rule ${quote(name)}${this.#suggest(name)}`, { rule: name });
  }

  /** The rule that a reference in the body of `user` stands for, or why there is none. */
  resolve(target: Target, user: NamedRule): NamedRule | GrammarError {
    const found = this.#candidates(target, user);
    if (found.length === 1) return found[0];
    const reason = target.fault === undefined
      ? `in rule ${quote(user.name)}, ${this.#whyNot(target, user, found.length > 1)}`
      : `rule ${quote(user.name)} cannot be read: ${target.fault}`;
    return target.source.error(reason, target.offset, user.name);
  }

  /** The rule of an import to which the "=/" of a rule adds, if there is one. */
  importExtendedBy(rule: NamedRule): NamedRule | undefined {
    const target = referencesIn(rule.body).find((each: Target) => each.inherited);
    const [base] = target ? this.#candidates(target, rule) : [];
    return base && base.scope !== this.#core ? base : undefined;
  }

  #candidates(target: Target, user: NamedRule): NamedRule[] {
    const { name: text, prose, cites, inherited, source } = target;
    if (target.rule) return [target.rule];
    if (target.fault !== undefined) return [];
    const name = cites ?? text;
    const other = (rule: NamedRule | undefined): NamedRule[] =>
      rule && !(rule === user && (prose || inherited)) ? [rule] : [];
    const own = other(this.own(text));
    if (own.length > 0) return own;
    const standard = this.#core?.own(name);
    const local = this.own(name);
    // An import's `char` is meant before the core's CHAR, but not its DIGIT before the core's.
    const found = [
      standard?.name === name && !cites ? [standard] : [],
      this.#imported(name, prose ? text : "", source),
      // Another document's `host` is not this text's `Host`, but it may be that of a base.
      citesDocument(text) && local?.source === source ? [] : other(local),
      other(standard),
    ].find((rules) => rules.length > 0);
    return found ?? this.#meaningOf(target, user);
  }

  #meaningOf(target: Target, user: NamedRule): NamedRule[] {
    const { name, meaning, source, offset } = target;
    if (!meaning || this.#gapIn(meaning, user)) return [];
    if (!this.#meanings.has(target)) {
      const rule = {
        name,
        body: meaning,
        scope: this,
        source,
        offset,
        definitions: [],
        core: true,
      };
      this.#meanings.set(target, rule);
    }
    return [this.#meanings.get(target)!];
  }

  /**
   * The first name in a meaning that stands for no one rule, or for the rule that is being defined.
   */
  #gapIn(meaning: Expr, user: NamedRule): Reference | undefined {
    return referencesIn(meaning).find((inner) => {
      const found = this.#candidates(inner, user);
      return found.length !== 1 || found[0] === user;
    });
  }

  #whyNot(target: Target, user: NamedRule, ambiguous: boolean): string {
    const { name: text, cites, meaning, advice } = target;
    const name = quote(cites ?? text);
    if (ambiguous) {
      return `more than one import defines ${name}; give imports as an object, keyed as the prose cites them, or supply the rule`;
    }
    // The rule of another document is not a misspelling of one in this.
    const foreign = cites !== undefined && citesDocument(text);
    const near = this.#suggest(cites ?? text, user, foreign ? [] : undefined);
    if (target.inherited) return `"=/" adds to rule ${name}, which is not defined${near}`;
    if (!target.prose) return `rule ${name} is not defined${advice ? `; ${advice}` : ""}${near}`;
    const gap = meaning && this.#gapIn(meaning, user);
    const [label] = this.#imports().find(([, scope]) => cites && scope.own(cites)) ?? [];
    const cause = gap
      ? `, since ${quote(gap.name)} names no other rule`
      : label
      ? `, since it does not cite the import ${quote(label)}`
      : "";
    const remedy = cites ? `import a grammar that defines ${name}, or ` : "";
    return `the prose <${text}> is not resolved${cause}; ${remedy}supply the rule${near}`;
  }

  #suggest(wrong: string, except?: NamedRule, own: readonly Scope[] = [this]): string {
    const scopes = [...own, ...this.#imports().map(([, scope]) => scope), this.#core];
    const rules = scopes.flatMap((scope) => scope?.rules ?? []).filter((rule) => rule !== except);
    return didYouMean(wrong, rules.map(({ name }) => name).filter((name) => name !== wrong));
  }

  #imports(parts: readonly Part[] = this.#parts): Labelled<Scope>[] {
    return parts.flatMap(({ options }) => options.imports ?? []);
  }

  /** The imports of the text in which a name stands come before those of the other texts. */
  #imported(name: string, prose: string, source: Source): NamedRule[] {
    const near = this.#parts.filter(({ reading }) => reading.source === source);
    const [first, second] = [near, this.#parts].map((parts) =>
      citedBy(prose, this.#imports(parts).filter(([, scope]) => scope.own(name)))
    );
    return [...new Set((first.length > 0 ? first : second).map(([, scope]) => scope.own(name)!))];
  }

  #written(): WrittenRule[] {
    return this.#parts.flatMap(({ reading }) => reading.rules);
  }

  /** The layer of a text, and above it the layer of the rules that are supplied for it. */
  #partOf(reading: Reading, options: ScopeOptions, bases: readonly Part[]): Part {
    const below = new Set(bases.flatMap(({ layers }) => layers));
    const text = { rules: reading.rules, accumulates: !!reading.notation.accumulates, below };
    const written = [...bases.flatMap((base) => base.reading.rules), ...reading.rules];
    const supplied = placeSupplied(
      (options.supplied ?? []).map(([name, rule]) =>
        "scope" in rule
          ? { name, body: callOf(rule), supplied: "text" }
          : { name, body: rule, supplied: "typed" }
      ),
      written,
      this.caseless,
    );
    const above = { rules: supplied, accumulates: false, below: new Set([...below, text]) };
    return { reading, options, layers: [text, above] };
  }

  #define(group: readonly (WrittenRule & Partial<Supplied>)[], isCore: boolean): NamedRule {
    const [first] = group;
    const { name, source, offset } = first;
    const definitions = group.filter((each) => !each.supplied);
    const rule = { name, scope: this, source, offset, definitions, core: false };
    const bodies = group.map(({ body }) => body);
    if (first.supplied === "typed") {
      const typed = { ...rule, body: first.body, supplied: true } as const;
      if (group.length === 1) return typed;
      bodies[0] = callOf({ ...typed, core: true });
    }
    if (first.incremental) {
      const target: Omit<Target, "body"> = { name, source, offset, inherited: true };
      bodies.unshift(reference(target));
    }
    const body = choice(bodies);
    // Many grammars repeat the core rules for the reader's sake.
    const standard = first.supplied ? undefined : this.#core?.own(name)?.body;
    const restated = standard !== undefined &&
      (first.incremental || spell(standard, false) === spell(body, false));
    return { ...rule, body, core: isCore || restated };
  }

  /** The options of all the texts hold together. The last `skip` wins. */
  #lexis(): Lexis | undefined {
    const options = this.#parts.map((part) => part.options);
    const skip = options.findLast((each) => each.skip)?.skip ?? this.#writtenSkip();
    const marked = this.#written().filter((rule) => rule.token).map(({ name }) => name);
    const names = [...marked, ...options.flatMap((each) => each.tokens ?? [])];
    const caseless = new Set(options.flatMap<string | true>((each) => each.ignoreCase || []));
    const lexer = options.some((each) => each.lexer);
    if (!skip && !lexer && names.length + caseless.size === 0) return undefined;
    checkLiterals(options.at(-1)!.ignoreCase, this.#written());
    return {
      skip,
      tokens: new Set(names.map((name) => this.require(name))),
      longest: this.notation.family === "ebnf",
      lexer,
      ignoresCase: (literal) => caseless.has(true) || caseless.has(literal),
    };
  }

  #writtenSkip(): Expr | undefined {
    const rule = this.own(SKIP_RULE);
    if (!rule) return undefined;
    const fault = referencesIn(rule.body).length > 0
      ? "it uses other rules"
      : rule.definitions[0]?.doubts[0]?.reason;
    if (fault === undefined) return rule.body;
    throw this.errorAt(
      rule,
      `${SKIP_RULE} cannot be taken: ${fault}; give the option skip instead`,
    );
  }
}

/** A reference that is already resolved. */
function callOf(rule: NamedRule): Expr {
  const target: Omit<Target, "body"> = { name: rule.name, source: rule.source, offset: 0, rule };
  return reference(target);
}
