import { Arena, World } from "slot-arena";
import { apply, diff } from "slot-arena/patch";
import { restore, snapshot } from "slot-arena/snapshot";
import { describe, expect, test } from "vitest";
import { useCheckedBuild } from "../support/checked-build.js";
import { handleOf } from "../support/forgery.js";
import { failure } from "../support/helpers.js";

useCheckedBuild();

const SCHEMA = { n: "u8" };
const LAST = 2 ** 19 - 1;
const h = (slot, generation = 0) => handleOf(5, slot, generation);
const worldOf = (arena) => new World({ arena });

function pair(size = 0) {
  const server = new Arena(SCHEMA, { id: 5 });
  server.insertMany(size);
  return [server, server.clone()];
}

function comeAndGo(arena, handle) {
  const issued = handle === undefined ? arena.insert() : arena.insertAs(handle);
  arena.remove(issued);
  return issued;
}

describe.each([
  ["a patch", (to, before, after) => apply(to, diff(before, after))],
  ["its bytes", (to, before, after) => apply(to, diff(before, after).toBytes())],
  ["a world's patch", (to, before, after) => apply(worldOf(to), diff(worldOf(before), worldOf(after)))],
  ["a world's bytes", (to, before, after) => apply(worldOf(to), diff(worldOf(before), worldOf(after)).toBytes())],
  ["a part of a world's patch", (to, before, after) => apply(to, diff(worldOf(before), worldOf(after)).parts.arena)],
])("by %s", (_, send) => {
  test("a handle that came and went on the server is never issued by the client, though the patch is empty", () => {
    const [server, client] = pair();
    const gone = comeAndGo(server);
    expect(send(client, client, server).empty).toBe(true);
    expect([client.status(gone), client.insert()]).toEqual(["stale", h(0, 1)]);
  });

  test("each new slot goes on from its own generation, however low", () => {
    const [server, client] = pair();
    for (const handle of [h(0, 0), h(1, 1), h(2, 2), h(3, 0)]) comeAndGo(server, handle);
    send(client, client, server);
    expect([...client.insertMany(4)]).toEqual([h(0, 1), h(1, 2), h(2, 3), h(3, 1)]);
  });

  test("a slot that is vacated and then reused unseen goes on from the server's generation", () => {
    const [server, client] = pair(2);
    server.remove(h(0));
    for (let i = 0; i < 3; i++) comeAndGo(server);
    send(client, client, server);
    expect(client.insert()).toBe(h(0, 4));
  });

  test("a handle that died while an entity was away stays dead, whether or not the client saw it leave", () => {
    for (const sawItLeave of [false, true]) {
      const [server, client] = pair(1);
      server.remove(h(0));
      if (sawItLeave) send(client, client, server);
      comeAndGo(server);
      server.insertAs(h(0));
      send(client, client, server);
      expect([client.remove(h(0)), client.insert()]).toEqual([true, h(0, 2)]);
    }
  });

  test("slots that retired on the server retire on the client, wherever they are on its free list", () => {
    const [server, client] = pair(4);
    for (const arena of [server, client]) arena.removeMany([h(3), h(2), h(1), h(0)]);
    for (const slot of [0, 2, 3, 5]) comeAndGo(server, h(slot, LAST));
    send(client, client, server);
    expect([...restore(SCHEMA, snapshot(client)).insertMany(3)]).toEqual([h(1, 1), h(4, 1), h(6)]);
    expect([...client.insertMany(3)]).toEqual([h(1, 1), h(4, 1), h(6)]);
  });

  test("dead handles far beyond the client's table stay dead, and its free slots are still taken first", () => {
    const [server, client] = pair(1);
    const burst = server.insertMany(5000);
    server.clear();
    send(client, client, server);
    expect(burst.every((handle) => client.status(handle) === "stale")).toBe(true);
    expect([...client.insertMany(5002)]).toEqual(Array.from({ length: 5002 }, (_, slot) => h(slot, +(slot <= 5000))));
  });

  test("an entity of the client's own stays, and no generation goes back", () => {
    const [server, client] = pair();
    const before = server.clone();
    for (const slot of [0, 1]) comeAndGo(server, h(slot, 3));
    const own = client.insert({ n: 7 });
    comeAndGo(client, h(1, 9));
    for (let times = 0; times < 2; times++) send(client, before, server);
    expect([client.take(own), [...client.insertMany(2)]]).toEqual([{ n: 7 }, [h(0, 4), h(1, 10)]]);
  });

  test("after a step and its undoing, what died during the step stays dead", () => {
    const [server, client] = pair(1);
    const before = server.clone();
    server.remove(h(0));
    server.removeMany(server.insertMany(2));
    send(client, before, server);
    send(client, server, before);
    expect([client.remove(h(0)), [...client.insertMany(2)]]).toEqual([true, [h(0, 2), h(1, 1)]]);
  });

  test("the dead handles of an empty patch that is held back come with the next", () => {
    const [server, client] = pair(1);
    const sent = server.clone();
    comeAndGo(server);
    expect(diff(sent, server).empty).toBe(true);
    server.set(h(0), { n: 1 });
    send(client, sent, server);
    expect(client.insert()).toBe(h(1, 1));
  });
});

function copyInto(target, source) {
  target.copyFrom(source);
  return target;
}

test.each([
  ["clone", (arena) => arena.clone()],
  ["copyFrom", (arena) => copyInto(new Arena(SCHEMA), arena)],
  ["restore", (arena) => restore(SCHEMA, snapshot(arena))],
  ["a world's clone", (arena) => worldOf(arena).clone().parts.arena],
  ["a world's copyFrom", (arena) => copyInto(worldOf(new Arena(SCHEMA)), worldOf(arena)).parts.arena],
  ["a world's restore", (arena) => restore(worldOf(arena), snapshot(worldOf(arena))).parts.arena],
])("%s keeps the dead handles that a patch brought, and passes them on in the next", (_, copyOf) => {
  const [server, client] = pair(1);
  const third = client.clone();
  server.remove(h(0));
  for (const handle of [h(0, 4), h(1, LAST), h(2, 6)]) comeAndGo(server, handle);
  server.insertAs(h(0));
  apply(client, diff(client, server));
  const copy = copyOf(client);
  apply(third, diff(third, copy));
  for (const arena of [copy, third]) {
    expect([arena.remove(h(0)), [...arena.insertMany(3)]]).toEqual([true, [h(0, 5), h(2, 7), h(3)]]);
  }
});

test("the size of a patch follows the slots that were reused, not how often, and not the arena", () => {
  const [server, client] = pair(20_000);
  server.removeMany([...server].slice(0, 10_000));
  apply(client, diff(client, server));
  const bare = diff(client, server).toBytes().length;
  for (let i = 0; i < 1000; i++) server.removeMany(server.insertMany(8));
  comeAndGo(server, h(1_000_000));
  // Nine handles, the length of their section, and padding.
  expect(diff(client, server).toBytes().length - bare).toBeLessThanOrEqual(9 * 6 + 8 + 16);
});

test("a patch that is refused marks nothing dead", () => {
  const [server, client] = pair(1);
  const before = server.clone();
  const gone = comeAndGo(server);
  server.remove(h(0));
  client.remove(h(0));
  expect([failure(() => apply(client, diff(before, server))), client.status(gone)]).toEqual([
    "PATCH_MISMATCH",
    "invalid",
  ]);
});

test("two empty patches that carry different dead handles are not deeply equal", () => {
  const [server, client] = pair();
  comeAndGo(server);
  expect(diff(client, server)).not.toEqual(diff(client, client));
  expect(diff(client, server)).toEqual(diff(client, server));
});
