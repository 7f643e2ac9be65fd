// The text that declares the constructors of refs and live vectors. Each such object has one property, and a proxy among
// its prototypes. Firefox is then nearly three times as slow to add the property by assignment as by a class field, while
// in V8 it is the field that costs more ("access: ref", "vector-access"). The objects are the same either way.

const BY_ASSIGNMENT = `
function Ref(target) { this[TARGET] = target; }
Ref.prototype = refPrototype;`;

/** A class cannot be given a prototype, but it adds its fields to whatever its base returns. */
function withField(name: string, prototype: string, key: string): string {
  return `
function Blank${name}() {}
Blank${name}.prototype = ${prototype};
var ${name} = class extends function () { return new Blank${name}(); } {
  [${key}];
  constructor(value) { super(); this[${key}] = value; }
};`;
}

/** Declares `Ref`. In Firefox, whose engine alone has `InternalError`, it also replaces the imported vector classes. */
export function constructors(): string {
  if (!("InternalError" in globalThis)) return BY_ASSIGNMENT;
  const vectors = ["Vec2", "Vec3", "Vec4"].map((name) => withField(name, `${name}.prototype`, "PLACE"));
  return withField("Ref", "refPrototype", "TARGET") + vectors.join("");
}
