/** How many cases a random test or a sweep tries: `quick` in `npm test`, and `thorough` in `npm run test:all`. */
export function runs(quick, thorough) {
  return process.env.THOROUGH ? thorough : quick;
}
