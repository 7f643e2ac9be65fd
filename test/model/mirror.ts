// A client that is fed by patches alone, and then becomes the host. What it must not issue comes from the record of
// handles that the source's calls returned, and from no idea of how generations or patches work.
import { apply, diff } from "slot-arena/patch";
import { check } from "./check.js";
import { Model } from "./model.js";

export class Mirror {
  /** `source` is an arena or a world, and `arenasOf` lists the arenas of one like it. */
  constructor(source, arenasOf) {
    this.arenasOf = arenasOf;
    this.copy = source.clone();
    /** The sender's idea of what the mirror has. */
    this.sent = source.clone();
    this.histories = arenasOf(source).map(({ id, maxSize }) => new Model(id, maxSize));
  }

  /** `models` are those of the source's arenas. */
  catchUp(source, models, { int }) {
    const patch = diff(this.sent, source);
    // A sender may hold back an empty patch, if it leaves `sent` as it is.
    if (patch.empty && int(2)) return;
    apply(this.copy, int(2) ? patch : patch.toBytes());
    if (int(2)) apply(this.sent, patch);
    else this.sent = source.clone();
    this.arenasOf(this.copy).forEach((arena, i) => {
      check([...arena], models[i].rows, "the handles of a mirror");
      this.histories[i].shareHistoryOf(models[i]);
    });
  }

  /** Fills a clone of each arena. */
  checkAsHost(kinds) {
    this.arenasOf(this.copy).forEach((arena, i) => {
      const [{ key, schema }, history, host] = [kinds[i], this.histories[i], arena.clone()];
      const unknown = [...history.held].filter((handle) => host.status(handle) === "invalid");
      check(unknown, [], "handles of the source that a mirror takes for unissued");
      for (let n = 1001; host.size < host.maxSize; n += 2) {
        // With `data` given, its default does not make further calls.
        const values = { ...(schema.data && { data: [] }), ...(key && { [key]: key === "name" ? `m${n}` : n }) };
        check(history.hasHeld(host.insert(values)), false, "a mirror issued a handle that its source has held");
      }
    });
  }
}
