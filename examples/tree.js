// A tree whose nodes refer to each other across branches. Removing a node removes its children.
import { Arena, Links } from "slot-arena";

const nodes = new Arena({ name: "string", seeAlso: "handle" });
const children = new Links(nodes, nodes);
nodes.onRemove((node) => nodes.removeMany(children.targets(node)));

function branch(parent, name) {
  const node = nodes.insert({ name });
  children.link(parent, node);
  return node;
}

const root = nodes.insert({ name: "life" });
const [animals, plants] = [branch(root, "animals"), branch(root, "plants")];
const bee = branch(branch(animals, "insects"), "bee");
const clover = nodes.ref(branch(plants, "clover"));
clover.seeAlso = bee;

function describe() {
  console.log(Array.from(nodes.values(), ({ name }) => name).join(", "));
  console.log(`clover, see also: ${nodes.get(clover.seeAlso)?.name ?? nodes.status(clover.seeAlso)}`);
}

describe();
nodes.remove(animals);
// These take over the freed slots, the bee's among them.
for (const name of ["fern", "moss", "oak"]) branch(plants, name);
describe();
