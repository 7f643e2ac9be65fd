import { Arena } from "./node_modules/slot-arena/dist/index.js";

const violations = [];
document.addEventListener("securitypolicyviolation", ({ blockedURI }) => violations.push(blockedURI));

function store() {
  try {
    const ships = new Arena({ name: "string", hp: "u16" });
    const ada = ships.insert({ name: "Ada", hp: 100 });
    ships.ref(ada).hp -= 10;
    return ships.get(ada);
  } catch ({ code, message }) {
    return { code, message };
  }
}

const outcome = store();
// Violations are reported in a later task.
setTimeout(() => {
  document.body.append(
    Object.assign(document.createElement("output"), { value: JSON.stringify({ outcome, violations }) }),
  );
}, 200);
