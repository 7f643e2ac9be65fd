// Each release has a folder with its scenes and its recording. A scene has a `name`, and `play(api, files)`, which
// yields a `name` and a `text` for each step. `api` has the exports of every entry point, and `files` has the recorded
// bytes, which `makeFiles(api)` wrote. `npm test` stops a long scene after its `quickSteps`, and `npm run test:all`
// plays every step.
//
// A recording is made once, from the release's commit, and holds only for exactly these steps. So neither the scenes
// nor the harness may change what they do. What is free to change is left out: messages, capacity, memory, the timing
// of relocations and the bytes of new patches.
import first from "./0.1.0/release.js";
import second from "./0.2.0/release.js";
import third from "./0.3.0/release.js";

export const RELEASES = [first, second, third];
