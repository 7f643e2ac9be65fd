// Where paths join, a variable may hold a different sort of value on each. A *layout* lists those sorts, and gives each
// scalar of each a *column*, after a bool for every sort but the last. For an entity or null, the columns are
// [is an entity, its row]. Joining then takes one local, or one `select`, for each column.
import { Mistake } from "../../mistake.js";
import type { Term } from "../builder.js";
import type { Type } from "../numbers.js";
import { BOOL, F64, type Numbers } from "./numbers.js";
import { isNothing, type JsValue, type Packed, type Single, scalar } from "./values.js";

/** In characters. An object that is put into another, round after round, doubles its shape each time. */
const MAX_SHAPE = 8000;

/** As `Packed`, for any value. */
interface Form extends Omit<Packed, "unpack"> {
  /** They hold the parts of any value of this shape. */
  readonly types: readonly Type[];
  readonly isNothing?: boolean;
  unpack(parts: readonly Term[]): Single;
}

/** A value, taken apart. */
export type Forms = readonly (Form & { readonly when: Term })[];

/** May add steps. */
export function formsOf(numbers: Numbers, value: JsValue): Forms {
  const cases = value.kind === "mixed" ? value.cases : [{ when: numbers.bool(true), value }];
  return cases.map(({ when, value }) => ({ ...formOf(numbers, value), when }));
}

function formOf(numbers: Numbers, value: Single): Form {
  switch (value.kind) {
    case "number":
    case "boolean": {
      const types = [value.kind === "number" ? F64 : BOOL];
      return { shape: value.kind, parts: [value.term], types, unpack: ([term]) => scalar(term) };
    }
    case "object": {
      const packed = value.pack();
      const { shape, parts } = packed;
      const types = parts.map(({ type }) => type);
      return { shape: `<${shape}>`, parts, types, unpack: (terms) => packed.unpack(terms) };
    }
    case "literal": {
      const members = [...value.properties].map(([name, member]) => {
        const forms = formsOf(numbers, member);
        const layout = new Layout(numbers, [forms]);
        return { name, layout, parts: layout.columnsOf(forms) as Term[] };
      });
      const unpack = (terms: readonly Term[]): Single => {
        const rest = [...terms];
        const properties = members.map(
          ({ name, layout, parts }) => [name, layout.valueOf(rest.splice(0, parts.length))] as const,
        );
        return { ...value, properties: new Map(properties) };
      };
      const shape = `${value.isArray}{${members.map(({ name, layout }) => `${JSON.stringify(name)}:${layout.shape}`)}}`;
      if (shape.length > MAX_SHAPE) {
        const advice = "Pass a long array among the parameters, and keep each variable to one sort of value";
        throw new Mistake(numbers.at, `An object or an array grows too large here. ${advice}`);
      }
      return {
        shape,
        parts: members.flatMap(({ parts }) => parts),
        types: members.flatMap(({ layout }) => layout.types),
        unpack,
      };
    }
    default: {
      const shape = value.kind === "string" ? JSON.stringify(value.text) : value.kind;
      return { shape, parts: [], types: [], isNothing: isNothing(value), unpack: () => value };
    }
  }
}

export class Layout {
  readonly #numbers: Numbers;
  readonly #forms: Form[] = [];

  constructor(numbers: Numbers, values: readonly Forms[]) {
    this.#numbers = numbers;
    for (const forms of values) this.widen(forms);
  }

  /** Makes room for the value. False if there was. */
  widen(forms: Forms): boolean {
    const added = forms.filter(({ shape }) => !this.#forms.some((form) => form.shape === shape));
    this.#forms.push(...added);
    // With null last, the one bool of an entity or null is the test that the source makes.
    this.#forms.sort((a, b) => Number(a.isNothing ?? false) - Number(b.isNothing ?? false));
    return added.length > 0;
  }

  get shape(): string {
    return this.#forms.map(({ shape }) => shape).join("|");
  }

  get types(): Type[] {
    return [...this.#forms.slice(1).map(() => BOOL), ...this.#forms.flatMap(({ types }) => types)];
  }

  /** Undefined in the columns of the sorts that the value is not. */
  columnsOf(forms: Forms): (Term | undefined)[] {
    const found = this.#forms.map(({ shape }) => forms.find((form) => form.shape === shape));
    return [
      ...found.slice(0, -1).map((form) => form?.when ?? this.#numbers.bool(false)),
      ...found.flatMap<Term | undefined>((form, i) => form?.parts ?? this.#forms[i].types.map(() => undefined)),
    ];
  }

  valueOf(columns: readonly Term[]): JsValue {
    const numbers = this.#numbers;
    const rest = [...columns];
    const tests = rest.splice(0, this.#forms.length - 1);
    const values = this.#forms.map((form) => form.unpack(rest.splice(0, form.types.length)));
    if (values.length === 1) return values[0];
    tests.push(numbers.not(tests.reduce((a, b) => numbers.or(a, b))));
    return { kind: "mixed", cases: values.map((value, i) => ({ when: tests[i], value })) };
  }
}
