/** The value of an expression such as `-0.5*$D + sqrt(2)`. */
const FUNCTIONS = new Map(
  ["sqrt", "sin", "cos", "tan", "exp", "log", "abs"].map((name) => [name, Math[name as "sqrt"]]),
);
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|\*\*|\$\{\w+\}|\$?\w+(?:::\w+(?:\[\d+\])?)?|\S/g;
const LONGEST = 500;

/** NaN if it is no such expression. `named` gives the value of any other word, which is in lower case. */
export function evaluate(text: string, named: (word: string) => number): number {
  if (text.length > LONGEST) return Number.NaN;
  const tokens = (text.toLowerCase().replaceAll("−", "-").match(TOKEN) ?? []).reverse();
  const takes = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;
  const atom = (): number => {
    const token = tokens.pop() ?? "";
    if (token === "(") return sum() * (takes(")") ? 1 : Number.NaN);
    if (/^\.?\d/.test(token)) return Number(token.replace("d", "e"));
    return FUNCTIONS.get(token)?.(atom()) ?? named(token.replace(/[{}]/g, ""));
  };
  const signed = (): number => {
    if (takes("-")) return -signed();
    if (takes("+")) return signed();
    const base = atom();
    return takes("**") ? base ** signed() : base;
  };
  const term = (): number => {
    for (let value = signed(); ; ) {
      if (takes("*")) value *= signed();
      else if (takes("/")) value /= signed();
      else return value;
    }
  };
  const sum = (): number => {
    for (let value = term(); ; ) {
      if (takes("+")) value += term();
      else if (takes("-")) value -= term();
      else return value;
    }
  };
  const value = sum();
  return tokens.length === 0 ? value : Number.NaN;
}
