import { typed } from "./dom.js";

const canvas = typed("waterfall", HTMLCanvasElement);
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** Moves the older lines down, and puts this one on top. @param {import("./api.js").LineView} line */
export function pour(line) {
  const columns = line.channels[0].low.length;
  if (canvas.width !== columns) canvas.width = columns;
  const row = context.createImageData(columns, 1);
  row.data.fill(255);
  for (let colour = 0; colour < 3; colour++) {
    const { low, high } = line.channels[colour % line.channels.length];
    for (let column = 0; column < columns; column++) {
      // The root stands in for a screen's gamma.
      row.data[4 * column + colour] = 255 * Math.sqrt(Math.max(0, low[column] + high[column]) / 2 / line.fullScale);
    }
  }

  context.drawImage(canvas, 0, 1);
  context.putImageData(row, 0, 0);
}
