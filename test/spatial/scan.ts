// What an index should answer, by a scan. Points are arrays of numbers in row order, and answers are rows.

export function squareBetween(point, centre) {
  let square = 0;
  for (let axis = 0; axis < point.length; axis++) square += (point[axis] - centre[axis]) * (point[axis] - centre[axis]);
  return square;
}

/** The rows within the radius, nearest first. Of two as near, the lower comes first. */
export function rowsNear(points, centre, radius = Infinity) {
  const squares = points.map((point) => squareBetween(point, centre));
  const rows = [...points.keys()].filter((row) => squares[row] <= radius * radius);
  return rows.sort((a, b) => (squares[a] === squares[b] ? a - b : squares[a] - squares[b]));
}

export function rowsInBox(points, low, high) {
  return [...points.keys()].filter((row) => points[row].every((at, axis) => low[axis] <= at && at <= high[axis]));
}

export const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
