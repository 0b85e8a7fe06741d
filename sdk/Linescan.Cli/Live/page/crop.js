// The crop, as typed or as dragged over the preview.
import { Refusal } from "./api.js";
import { element, input, typed, whenChanged } from "./dom.js";

const area = element("preview-area");
const field = input("crop");

/** @type {import("./api.js").State["preview"]} */
let preview = null;

/** @type {number[] | null} */
let start = null;

const typedNumbers = () => (/^\s*\d+([\s,]+\d+){3}\s*$/.test(field.value) ? field.value.trim().split(/[\s,]+/).map(Number) : null);

export function crop() {
  if (field.value.trim() === "") return null;
  const numbers = typedNumbers();
  if (!numbers) throw new Refusal("The crop takes four whole numbers: left, top, width, height.");
  const [left, top, width, height] = numbers;
  return { left, top, width, height };
}

/** @param {import("./api.js").State} state */
export function showPreview(state) {
  preview = state.preview;
  area.hidden = !preview;
  whenChanged("preview", [state.instance, preview], () => {
    if (preview) typed("preview-image", HTMLImageElement).src = `preview.png?${state.instance}-${preview.number}`;
    drawBox();
  });
}

function drawBox() {
  const numbers = typedNumbers();
  element("crop-box").hidden = !numbers;
  if (!numbers || !preview) return;
  const whole = [preview.width, preview.rows];
  const [left, top, width, height] = numbers.map((value, i) => `${(100 * value) / whole[i % 2]}%`);
  Object.assign(element("crop-box").style, { left, top, width, height });
}

/** @param {PointerEvent} event */
function placeOf(event) {
  const box = area.getBoundingClientRect();
  /** @param {number} share @param {number} whole */
  const within = (share, whole) => Math.round(Math.min(1, Math.max(0, share)) * whole);
  return [within((event.clientX - box.left) / box.width, preview?.width ?? 0), within((event.clientY - box.top) / box.height, preview?.rows ?? 0)];
}

/** @param {PointerEvent} event */
function drag(event) {
  if (!start) return;
  const [x, y] = placeOf(event);
  const [width, height] = [Math.abs(x - start[0]), Math.abs(y - start[1])];
  field.value = width > 0 && height > 0 ? [Math.min(x, start[0]), Math.min(y, start[1]), width, height].join(", ") : "";
  drawBox();
}

area.addEventListener("pointerdown", (event) => {
  area.setPointerCapture(event.pointerId);
  start = placeOf(event);
  drag(event);
});
area.onpointermove = drag;
area.onlostpointercapture = () => { start = null; };
field.oninput = drawBox;
