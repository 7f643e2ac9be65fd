// Gates find or create their wires by name while the arena grows, and then the circuit adds three bits.
import { Arena } from "slot-arena";

const wires = new Arena({ name: "string", high: "bool" }, { key: "name", capacity: 2 });
const gates = new Arena({ kind: "string", a: "handle", b: "handle", out: "handle" });
const wire = (name) => wires.byKey(name) ?? wires.insert({ name });

const fullAdder = ["a xor b half", "half xor c sum", "a and b both", "half and c late", "both or late carry"];
for (const line of fullAdder) {
  const [a, kind, b, out] = line.split(" ");
  gates.insert({ kind, a: wire(a), b: wire(b), out: wire(out) });
}

const logic = { and: (a, b) => a && b, or: (a, b) => a || b, xor: (a, b) => a !== b };
const bit = (name) => Number(wires.ref(wire(name)).high);

console.log(`${gates.size} gates, ${wires.size} wires`);
for (const inputs of [
  [1, 0, 0],
  [1, 0, 1],
  [1, 1, 1],
]) {
  for (const [i, name] of ["a", "b", "c"].entries()) wires.set(wire(name), { high: inputs[i] === 1 });
  for (const { kind, a, b, out } of gates.values()) {
    wires.ref(out).high = logic[kind](wires.ref(a).high, wires.ref(b).high);
  }
  console.log(`${inputs.join(" + ")} = ${bit("carry")}${bit("sum")}`);
}
