// A host sends a patch of chosen fields for each tick, with a checksum. Its client, in a worker, holds the same handles.
// It recovers from a lost patch, and in the end becomes the host.
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { Arena } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { checksum, restore, snapshot } from "slot-arena/snapshot";

const schema = { x: "f32", hp: "f32", name: "string", fatigue: "f32" };
// No client needs the fatigue, which changes for every unit in every tick.
const shared = { fields: ["x", "hp", "name"] };

async function host() {
  const units = new Arena(schema, { maxSize: 10_000 });
  const [scout, guard] = units.insertAll(Array.from({ length: 1000 }, (_, i) => ({ hp: 2, name: `unit ${i}` })));
  const issued = [...units];
  // The baseline: what a client has if every patch has reached it.
  const sent = units.clone();
  const client = new Worker(new URL(import.meta.url), { workerData: { start: snapshot(sent), scout, guard } });

  async function send(label, message) {
    client.postMessage(message);
    const [{ report, isLost }] = await once(client, "message");
    console.log(`${label}: ${report}`);
    if (isLost) await send("snapshot", { type: "snapshot", bytes: snapshot(sent) });
  }

  for (let tick = 1; tick <= 4; tick++) {
    for (const unit of units.refs()) unit.fatigue++;
    units.ref(scout).x += 2;
    if (units.has(guard) && --units.ref(guard).hp <= 0) units.remove(guard);
    if (tick === 1) issued.push(units.insert({ name: "reserve" }));
    if (tick === 4) {
      // It comes and goes between two patches, so the client never sees it.
      const decoy = units.insert({ name: "decoy" });
      issued.push(decoy);
      units.remove(decoy);
    }

    const patch = diff(sent, units, shared);
    apply(sent, patch);
    const bytes = patch.toBytes();
    if (tick === 2) console.log("tick 2 is lost");
    else await send(`tick ${tick}, ${bytes.length} bytes`, { type: "patch", bytes, sum: checksum(units, shared) });
  }

  // The list only lets the client show that no handle comes back. It needs nothing but the patches.
  await send("handover", { type: "handover", issued });
  await client.terminate();
}

function client({ start, scout, guard }) {
  const units = restore(schema, start);
  const state = () => ({ report: `the scout is at ${units.get(scout).x}, and the guard is ${units.status(guard)}` });
  const handlers = {
    patch({ bytes, sum }) {
      // After a loss, the next patch either does not fit or leaves other values than the host's.
      try {
        apply(units, bytes);
      } catch (error) {
        if (error.code !== "PATCH_MISMATCH" && error.code !== "DUPLICATE_KEY" && error.code !== "FULL") throw error;
        return { report: "the patch does not fit", isLost: true };
      }
      return checksum(units, shared) === sum ? state() : { report: "the checksums differ", isLost: true };
    },
    snapshot({ bytes }) {
      units.copyFrom(restore(schema, bytes));
      return state();
    },
    handover({ issued }) {
      const recruits = [...units.insertMany(100)];
      const reused = recruits.filter((handle) => issued.includes(handle));
      return { report: `the new host adds ${recruits.length} units, and ${reused.length} have an old handle` };
    },
  };
  parentPort.on("message", (message) => parentPort.postMessage(handlers[message.type](message)));
}

if (isMainThread) await host();
else client(workerData);
