/**
 * Text into the graph.
 *
 *   const r = formula`sqrt(${x}^2 + ${y}^2)`;
 *   const { W, v } = define("W = sqrt(1 + z^2); v = z / W", { z });
 *   const pass = parsePass("p_t = lapse * (q[1] - q[-1])", { p_t, lapse, q });
 *
 * An expression has + − * / ^, the conditions < > <= >= & | !, the choice ? :, and the functions below. `f[-1]` is an
 * array at the point before, `table(i, k)` is its entry i + k, and `left.D` is a member of a record. A statement assigns
 * with `=` or `+=`, or is a loop of at most so many rounds: `while (miss > 1e-10, 80) { … }`. Comments begin with //.
 */
import {
  apply,
  type Expression,
  load,
  lookUp,
  type Node,
  type Operation,
  type Pass,
  power,
  repeat,
  type Scalar,
  Vertex,
} from "./graph.js";

export type Given = Expression | Float64Array | Names | ((...operands: Expression[]) => Given);

export interface Names {
  readonly [name: string]: Given;
}

type Token = string | Given;
type Binary = (a: Expression, b: Expression) => Expression;

const unary = (kind: Operation) => (a: Expression) => apply(kind, a);
const binary = (kind: Operation) => (a: Expression, b: Expression) => apply(kind, a, b);
const reversed = (kind: Operation) => (a: Expression, b: Expression) => apply(kind, b, a);
const chained =
  (kind: Operation) =>
  (...all: Expression[]) =>
    all.reduce(binary(kind));

const COMPARING = 3;
/** With their precedence. */
const OPERATORS: ReadonlyMap<Token, readonly [number, Binary]> = new Map<Token, [number, Binary]>([
  ["|", [1, binary("or")]],
  ["&", [2, binary("and")]],
  ["<", [COMPARING, binary("less")]],
  [">", [COMPARING, reversed("less")]],
  ["<=", [COMPARING, binary("atMost")]],
  [">=", [COMPARING, reversed("atMost")]],
  ["+", [4, binary("add")]],
  ["-", [4, binary("subtract")]],
  ["*", [5, binary("multiply")]],
  ["/", [5, binary("divide")]],
]);

const FUNCTIONS: Names = {
  sqrt: unary("sqrt"),
  abs: unary("abs"),
  floor: unary("floor"),
  ceil: (a) => apply("negate", apply("floor", apply("negate", a))),
  min: chained("min"),
  max: chained("max"),
  clamp: (a, least, most) => apply("min", apply("max", a, least), most),
  /** c where a < b, and otherwise d. */
  below: (a, b, c, d) => apply("choose", apply("less", a, b), c, d),
  exp: unary("exp"),
  log: unary("log"),
  log1p: unary("log1p"),
  acos: unary("acos"),
  atan2: binary("atan2"),
  octave: unary("octave"),
};

const READ_ONLY = new WeakSet<Float64Array>();

/** No formula may assign these arrays, so a local that has the name of one is an error. */
export function readOnly<T extends Readonly<Record<string, Float64Array>>>(arrays: T): T {
  for (const array of Object.values(arrays)) READ_ONLY.add(array);
  return arrays;
}

const WORDS = /(\d[\d.]*|\.\d+)(e[+-]?\d+)?|[\p{L}_][\p{L}\p{M}\p{N}_]*|[+<>=!]=|\*\*|&&|\|\||\S/giu;
const NAME = /^[\p{L}_]/u;
/** What other languages write, and what to write here. */
const FOREIGN: Readonly<Record<string, string>> = {
  ...{ "**": "^", "&&": "&", "||": "|", "\u2212": "-", "\u00d7": "*", "\u00b7": "*" },
  ...{ "==": "a <= b & a >= b", "!=": "a < b | a > b" },
};
/** A loop counts its rounds in 32 bits. */
const MOST_ROUNDS = 2 ** 31 - 1;

function tokenise(text: string): Token[] {
  return (text.replace(/\/\/.*/g, "").match(WORDS) ?? []).map((word) => {
    if (Object.hasOwn(FOREIGN, word)) throw new SyntaxError(`a formula has no "${word}". Write ${FOREIGN[word]}`);
    return /^\.?\d/.test(word) && Number(word) >= 0 ? Number(word) : word;
  });
}

function member(names: Names, name: string): Given | undefined {
  return Object.hasOwn(names, name) ? names[name] : undefined;
}

class Parser {
  readonly locals = new Map<string, Given>();
  /** By their addresses, since one array may have two names. */
  readonly stores = new Map<number, [Float64Array, Expression]>();
  /** The locals that nothing has read since they were assigned. */
  readonly unread = new Set<string>();
  readonly #loads = new Map<string, Node>();
  readonly #tokens: readonly Token[];
  readonly #names: Names;
  readonly #functions: Names;
  /** Whether an assignment to a given name goes to its array. Otherwise it hides that name. */
  readonly #isPass: boolean;
  #at = 0;

  constructor(tokens: readonly Token[], names: Names, isPass: boolean, functions = FUNCTIONS) {
    this.#functions = functions;
    this.#tokens = tokens;
    this.#names = names;
    this.#isPass = isPass;
  }

  #takes(token: string): boolean {
    const isNext = this.#tokens[this.#at] === token;
    if (isNext) this.#at++;
    return isNext;
  }

  #fail(what: string): never {
    const rest = this.#tokens.slice(this.#at, this.#at + 6).map((each) => (typeof each === "object" ? "□" : each));
    throw new SyntaxError(`${what} in a formula, ${rest.length > 0 ? `before "${rest.join(" ")}"` : "at its end"}`);
  }

  #needs(token: string): void {
    if (!this.#takes(token)) this.#fail(`"${token}" is missing`);
  }

  #find(name: string): Given | undefined {
    this.unread.delete(name);
    return this.locals.get(name) ?? member(this.#names, name);
  }

  #load(array: Float64Array, shift: number, further?: Scalar): Node {
    const key = `${array.byteOffset + 8 * shift} ${array.length === 1} ${further?.age}`;
    if (!this.#loads.has(key)) this.#loads.set(key, load(array, shift, further));
    return this.#loads.get(key) as Node;
  }

  #value(given: Given): Expression {
    if (typeof given === "number" || given instanceof Vertex) return given as Expression;
    if (given instanceof Float64Array) return this.stores.get(given.byteOffset)?.[1] ?? this.#load(given, 0);
    return this.#fail("a function or a record is used as a number");
  }

  #whole(of: Expression): number {
    return Number.isInteger(of) ? (of as number) : this.#fail("a shift or a count is no whole number");
  }

  #shifted(array: Given): Given {
    const shift = this.expression();
    this.#needs("]");
    if (typeof array === "number") return array;
    if (!(array instanceof Float64Array)) this.#fail("what is shifted is no array");
    if (typeof shift === "number") return shift === 0 ? array : this.#load(array, this.#whole(shift));
    const isSum = shift.kind === "add" || shift.kind === "subtract";
    const [further, steps] = isSum ? shift.operands : [shift, 0];
    if ((further as Node).kind !== "scalar") this.#fail("a shift is neither a number nor an array of one");
    return this.#load(array, (shift.kind === "subtract" ? -1 : 1) * this.#whole(steps), further as Scalar);
  }

  #called(callee: Given): Given {
    const operands: Expression[] = [];
    do operands.push(this.expression());
    while (this.#takes(","));
    this.#needs(")");
    if (callee instanceof Float64Array && callee.length > 1)
      return lookUp(callee, operands[0], this.#whole(operands[1] ?? 0));
    if (typeof callee !== "function") this.#fail('what is called is no function, or a "*" is missing');
    if (callee.length > 0 && callee.length !== operands.length)
      this.#fail(`a function gets ${operands.length} arguments in place of ${callee.length}`);
    const value = callee(...operands);
    if (Number.isNaN(value) && operands.some((each) => typeof each !== "number"))
      this.#fail("a function of numbers is given expressions");
    return value;
  }

  #named(name: string): Given {
    if (!NAME.test(name)) this.#fail(`"${name}" is out of place`);
    // A variable may have the name of a function.
    const builtIn = this.#tokens[this.#at] === "(" ? member(this.#functions, name) : undefined;
    const given = this.#find(name);
    return (typeof given === "function" ? given : (builtIn ?? given)) ?? this.#fail(`${name} is unknown`);
  }

  #atom(): Given {
    const token = this.#tokens[this.#at++] ?? this.#fail("a value is missing");

    let given = token === "(" ? this.#choice() : typeof token === "string" ? this.#named(token) : token;
    if (token === "(") this.#needs(")");
    for (;;) {
      if (this.#takes("[")) given = this.#shifted(given);
      else if (this.#takes("(")) given = this.#called(given);
      else if (this.#takes(".")) {
        const name = String(this.#tokens[this.#at++]);
        given = member(given as Names, name) ?? this.#fail(`there is no member ${name}`);
      } else return given;
    }
  }

  #unary(): Given {
    if (this.#takes("-")) return apply("negate", this.#value(this.#unary()));
    if (this.#takes("+")) return this.#unary();
    if (this.#takes("!")) return apply("not", this.#value(this.#unary()));
    const base = this.#atom();
    return this.#takes("^") ? power(this.#value(base), this.#value(this.#unary())) : base;
  }

  #binary(least: number): Given {
    let left = this.#unary();
    for (let last = 0; ; ) {
      const operator = OPERATORS.get(this.#tokens[this.#at]);
      if (!operator || operator[0] < least) return left;
      if (operator[0] === COMPARING && last === COMPARING) this.#fail('two comparisons need a "&" between them');
      last = operator[0];
      this.#at++;
      left = operator[1](this.#value(left), this.#value(this.#binary(operator[0] + 1)));
    }
  }

  #choice(): Given {
    const condition = this.#binary(1);
    if (!this.#takes("?")) return condition;
    const ifTrue = this.expression();
    this.#needs(":");
    return apply("choose", this.#value(condition), ifTrue, this.expression());
  }

  expression(): Expression {
    return this.#value(this.#choice());
  }

  #assign(name: string, value: Given): void {
    const target = this.#isPass ? member(this.#names, name) : undefined;
    if (target === undefined) {
      // An array is taken as it is now.
      this.locals.set(name, value instanceof Float64Array ? this.#value(value) : value);
      this.unread.add(name);
    } else if (target instanceof Float64Array && target.length > 1 && !READ_ONLY.has(target))
      this.stores.set(target.byteOffset, [target, this.#value(value)]);
    else this.#fail(`the constant ${name} is assigned`);
  }

  /** The names that the loop ahead assigns, and that have a value before it. */
  #carriedNames(): string[] {
    const names = new Set<string>();
    for (let at = this.#tokens.indexOf("{", this.#at) + 1, depth = 1; depth > 0 && at < this.#tokens.length; at++) {
      const token = this.#tokens[at];
      depth += Number(token === "{") - Number(token === "}");
      if (token === "=" || token === "+=") names.add(String(this.#tokens[at - 1]));
    }
    return [...names].filter((name) => this.#find(name) !== undefined);
  }

  #loop(): void {
    const names = this.#carriedNames();
    const known = new Set(this.locals.keys());
    const read = (): Expression[] => names.map((name) => this.#value(this.#find(name) as Given));
    const write = (values: readonly Expression[]): void => {
      for (const [k, name] of names.entries()) this.#assign(name, values[k]);
    };
    const [comma, count] = this.#tokens.slice(this.#tokens.indexOf("{", this.#at) - 3);
    const most = (typeof count === "string" ? this.#find(count) : count) as number;
    if (!(comma === "," && Number.isInteger(most) && most <= MOST_ROUNDS))
      this.#fail("a loop is not written as while (condition, most rounds) { … }");
    const last = repeat(read(), most, (values) => {
      write(values);
      this.#needs("(");
      const goesOn = this.expression();
      this.#needs(",");
      this.#at++;
      this.#needs(")");
      this.#needs("{");
      while (!this.#takes("}")) this.#statement();
      return { goesOn, next: read() };
    });
    for (const name of this.locals.keys()) if (!known.has(name) && !names.includes(name)) this.locals.delete(name);
    write(last);
    for (const name of names) this.unread.delete(name);
  }

  #statement(): void {
    const name = this.#tokens[this.#at++];
    if (name === ";") return;
    if (name === undefined) this.#fail('"}" is missing');
    if (typeof name !== "string" || !NAME.test(name)) this.#fail(`"${name}" is out of place`);
    if (name === "while" && this.#tokens[this.#at] === "(") this.#loop();
    else if (this.#takes("+=")) this.#assign(name, apply("add", this.#value(this.#named(name)), this.expression()));
    else {
      if (!this.#takes("=")) this.#fail(`${name} has no operator before it and no "=" after it`);
      this.#assign(name, this.#choice());
    }
  }

  statements(): this {
    while (this.#at < this.#tokens.length) this.#statement();
    return this;
  }

  /** One expression, and nothing after it. */
  only(): Expression {
    const value = this.expression();
    this.#takes(";");
    return this.#at < this.#tokens.length ? this.#fail("an operator is missing") : value;
  }
}

const templates = new WeakMap<TemplateStringsArray, Token[][]>();

export function formula(texts: TemplateStringsArray, ...values: Given[]): Expression {
  if (!templates.has(texts)) templates.set(texts, texts.map(tokenise));
  const tokens: Token[] = [];
  for (const [k, words] of (templates.get(texts) as Token[][]).entries()) {
    tokens.push(...words);
    if (k < values.length) tokens.push(values[k]);
  }
  return new Parser(tokens, {}, false).only();
}

export function parseExpression(text: string, names: Names): Expression {
  return new Parser(tokenise(text), names, false).only();
}

/** All that some statements assign. They may hide the given names. */
export function define(text: string, names: Names = {}): Record<string, Expression> {
  return Object.fromEntries(new Parser(tokenise(text), names, false).statements().locals) as Record<string, Expression>;
}

/**
 * A statement assigns an array of `names`, or else a local, which a later one must read. So a misspelt target is an
 * error, like any unknown name. Further `functions` count as built in.
 */
export function parsePass(text: string, names: Names, functions?: Names): Pass {
  const all = functions && { ...FUNCTIONS, ...functions };
  const { stores, unread } = new Parser(tokenise(text), names, true, all).statements();
  for (const name of unread)
    throw new SyntaxError(
      `${name} is assigned in a formula, but is no array of the loop and is never read. Check its spelling`,
    );
  return { stores: [...stores.values()] };
}
