import { element, print } from "../shared/page.js";
import { type ArenaGame, FLY } from "./game/arena.js";

const box = element<HTMLTextAreaElement>("source");

function showError(error: Error | undefined): void {
  box.setAttribute("aria-invalid", String(error !== undefined));
  print("error", error?.message ?? "");
  print("verdict", error ? "The birds keep the last rules that worked." : "Compiled to WebAssembly SIMD.");
}

/** Keeps a game's birds flying by the source in the box, or else by the last one that worked. */
export class Editor {
  private game: ArenaGame;
  private compiled = FLY;
  /** The last source that got through a frame. One that compiles can still have a bad radius. */
  private proven = FLY;

  constructor(game: ArenaGame) {
    this.game = game;
    box.value = FLY;
    showError(undefined);
    box.addEventListener("input", () => this.compile());
    element("reset").addEventListener("click", () => this.reset());
  }

  /** Carries the edits over to a new game. */
  moveTo(game: ArenaGame): void {
    this.game = game;
    game.setFlight(this.compiled);
  }

  /** Runs a frame of the game. A kernel that throws has changed nothing, so the old rules can run in its place. */
  frame(dt: number): void {
    try {
      this.game.frame(dt);
      this.proven = this.compiled;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      showError(error);
      if (this.compiled === this.proven) return;
      this.use(this.proven);
      this.frame(dt);
    }
  }

  private use(source: string): void {
    this.game.setFlight(source);
    this.compiled = source;
  }

  private compile(): void {
    try {
      this.use(box.value);
      showError(undefined);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      showError(error);
    }
  }

  /** The birds start again too, since an edit may have left them in one spot, or at NaN. */
  private reset(): void {
    box.value = FLY;
    this.compile();
    this.game.restart();
  }
}
