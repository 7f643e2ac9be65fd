// Two kinds of thing, linked many-to-many and asked in both directions.
import { Arena, Links, SecondaryMap } from "slot-arena";

const topics = new Arena({ name: "string" });
const courses = new Arena({ name: "string" });
const taughtIn = new Links(topics, courses);
const rooms = new SecondaryMap(courses);

const [vectors, graphs] = topics.insertMany(2, { name: ["vectors", "graphs"] });
const [graphics, compilers] = courses.insertMany(2, { name: ["graphics", "compilers"] });
taughtIn.link(vectors, graphics);
taughtIn.link(graphs, graphics);
taughtIn.link(graphs, compilers);
rooms.set(graphics, "A1").set(compilers, "B2");

const names = (arena, handles) => handles.map((handle) => arena.get(handle).name).join(", ");
console.log(`graphs come up in ${names(courses, taughtIn.targets(graphs))}`);
console.log(`graphics covers ${names(topics, taughtIn.sources(graphics))}`);

courses.remove(graphics);
console.log(`without graphics: ${taughtIn.size} link, and rooms ${[...rooms.values()]}`);
