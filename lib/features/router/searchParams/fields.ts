// How one key of a module's state is written in a query string, and read back.
import { DEV } from "../../../common/development.js";
import { describe } from "../../../common/errors.js";
import { hasOwn, isRecord, isSameList, isThenable, read } from "../../../common/objects.js";
import { CALLBACK, findMistake, type Rule } from "../../../common/options.js";
import { refuse } from "../../declaration.js";

/** How one key of the state appears in the URL. */
export interface SearchParam<Value = unknown> {
  /** The param's name. The default is the key. */
  name?: string | undefined;
  /** Whether a change makes a history entry of its own. The default is "replace". */
  history?: "push" | "replace" | undefined;
  /** Reads the param's text. A throw or `undefined` gives the initial value. */
  parse?(text: string): Value | undefined;
  stringify?(value: NonNullable<Value>): string;
}

export type Declared = Readonly<Record<string, string | SearchParam | undefined>>;

/** The values that a query string has for one name. `null` stands for a name with no "=". */
export type Texts = readonly (string | null)[];

export interface Field {
  key: string;
  name: string;
  pushes: boolean;
  /** The field's part of a query string. */
  textsIn: (search: string) => Texts;
  /** The query string with these texts in place of the field's. All other params stay as they are spelt. */
  replaceIn: (search: string, texts: Texts) => string;
  parse: (texts: Texts) => unknown;
  /** Gives no texts for the initial value. */
  stringify: (value: unknown) => Texts;
  /** Whether a value of the state is as good as a parsed one, so that a list or an object may keep its identity. */
  holds: (value: unknown, parsed: unknown) => boolean;
}

interface Codec {
  /** Gets at least one text. `undefined` means that the texts do not parse. */
  parse(texts: Texts): unknown;
  stringify(value: unknown): string[];
}

const TEXT: Codec = { parse: ([text]) => text ?? "", stringify: (value) => [String(value)] };

const NUMBER: Codec = {
  parse([text]) {
    // Number() alone would also take "", "0x10" and "Infinity".
    const value = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text ?? "") ? Number(text) : NaN;
    return Number.isFinite(value) ? value : undefined;
  },
  stringify: (value) => (Number.isFinite(value) ? [String(value)] : []),
};

const BOOLEAN: Codec = {
  ...TEXT,
  parse([text]) {
    const word = (text ?? "true").trim().toLowerCase();
    return (
      ["true", "1", "yes", "on"].includes(word) ||
      (["false", "0", "no", "off"].includes(word) ? false : undefined)
    );
  },
};

/** A list repeats its name, so an item may hold any text. One empty param is the empty list. */
const LIST: Codec = {
  parse: (texts) => (texts.length === 1 && !texts[0] ? [] : texts.map((text) => text ?? "")),
  stringify: (list: unknown[]) => (list.length ? list.map(String) : [""]),
};

function codecFor(initial: unknown, param: SearchParam): Codec | undefined {
  const isList = Array.isArray(initial) && initial.every((item) => typeof item === "string");
  const plain = read({ string: TEXT, number: NUMBER, boolean: BOOLEAN }, typeof initial) as Codec | undefined;
  if (!param.parse && !param.stringify) return isList ? LIST : plain;
  if (!plain && !(param.parse && param.stringify)) return undefined;
  return {
    parse: (texts) => (param.parse ? param.parse(texts[0] ?? "") : plain?.parse(texts)),
    stringify: (value: object) => (param.stringify ? [param.stringify(value)] : TEXT.stringify(value)),
  };
}

const pairsOf = (search: string): string[] => search.replace(/^\?/, "").split("&").filter(Boolean);

/** URLSearchParams reads "+" as a space, and never throws on a broken escape. */
function decode(pair: string): [name: string, text: string | null] {
  let decoded: [string, string | null] = ["", null];
  new URLSearchParams(`?${pair}`).forEach(
    (text, name) => (decoded = [name, pair.includes("=") ? text : null]),
  );
  return decoded;
}

function createField(key: string, param: SearchParam, initial: unknown): Field {
  const { name = key, history } = param;
  const codec =
    codecFor(initial, param) ??
    refuse(
      `"${key}" starts as ${describe(initial)}, so it needs both parse and stringify.`,
      DEV && "Without them, a key holds a string, a number, a boolean or a list of strings.",
    );
  const isOwn = (pair: string): boolean => {
    const [found] = decode(pair);
    // PHP, Rails and axios write a list as "tag[]=a".
    return found === name || (codec === LIST && found === `${name}[]`);
  };
  const textsOf = (value: unknown): string[] =>
    value === null || value === undefined ? [] : codec.stringify(value);
  const initialTexts = textsOf(initial);

  return {
    key,
    name,
    pushes: history === "push",
    textsIn: (search) =>
      pairsOf(search)
        .filter(isOwn)
        .map((pair) => decode(pair)[1]),
    replaceIn(search, texts) {
      const pairs = pairsOf(search);
      const others = pairs.filter((pair) => !isOwn(pair));
      const own = texts.map((text) => new URLSearchParams([[name, text ?? ""]]).toString());
      others.splice(pairs.some(isOwn) ? pairs.findIndex(isOwn) : others.length, 0, ...own);
      return others.length ? `?${others.join("&")}` : "";
    },
    parse(texts) {
      try {
        const value = texts.length ? codec.parse(texts) : undefined;
        // A value that cannot be written back, such as an invalid Date, has not parsed either.
        return value === undefined || Number.isNaN(value) || (value !== null && !textsOf(value).length)
          ? initial
          : value;
      } catch {
        return initial;
      }
    },
    stringify(value) {
      const texts = textsOf(value);
      return isSameList(texts, initialTexts) ? [] : texts;
    },
    holds: (value, parsed) =>
      Object.is(value, parsed) ||
      (typeof value === "object" &&
        Array.isArray(value) === Array.isArray(parsed) &&
        typeof parsed === "object" &&
        isSameList(textsOf(value), textsOf(parsed))),
  };
}

const RULES: Record<keyof SearchParam, Rule> = {
  name: [(name) => typeof name === "string" && name, "a string that is not empty"],
  history: [(history) => history === "push" || history === "replace", '"push" or "replace"'],
  parse: CALLBACK,
  stringify: CALLBACK,
};

/** Refuses a wrong declaration in every build, since it would put wrong data into the state or into shared links. */
export function createFields(declared: Declared, initialState: unknown): Field[] {
  if (!isRecord(declared) || isThenable(declared))
    refuse('Expected an object such as { status: "status" }.', false);
  const fields: Field[] = [];
  for (const [key, given] of Object.entries(declared)) {
    if (given === undefined) continue;
    const param = typeof given === "string" ? { name: given } : given;
    const mistake = isRecord(param)
      ? findMistake(param, RULES)
      : `Expected a name or an object, got ${describe(param)}.`;
    if (mistake) refuse(`"${key}": ${mistake}`, false);
    if (!isRecord(initialState) || !hasOwn(initialState, key)) {
      refuse(`The initial state has no key "${key}".`, DEV && "Write { keyOfTheState: nameInTheUrl }.");
    }
    const field = createField(key, param, initialState[key]);
    const twin = fields.find(({ name }) => name === field.name);
    if (twin) refuse(`"${twin.key}" and "${key}" both have the name "${field.name}".`, false);
    fields.push(field);
  }
  return fields;
}
