// Where an opening may go. Boxes are [left, bottom, right, top] in mm.

import { clamp } from "./numbers.js";

const GRID = 10;
const SMALLEST = 100;
const USUAL = { door: [900, 2100], window: [1200, 1000] };

const snapped = (mm, origin) => origin + GRID * Math.round((mm - origin) / GRID);

export const overlap = (one, other) =>
  [0, 1].every((i) => Math.min(one[i + 2], other[i + 2]) - Math.max(one[i], other[i]) > 0.01);

// `grip` names the sides that move, as "nw", or is empty to move the whole. A door keeps its sill.
export function shifted({ box, kind }, grip, shift, panel) {
  const moved = [...box];
  for (const [low, lowSide, highSide] of [
    [0, "w", "e"],
    [1, "s", "n"],
  ]) {
    const high = low + 2;
    const size = box[high] - box[low];
    const least = Math.min(SMALLEST, size);
    const to = (side) => snapped(box[side] + shift[low], panel[low]);
    if (Math.abs(shift[low]) < GRID / 2) continue;
    if (grip.includes(highSide)) {
      moved[high] = clamp(snapped(box[high] + shift[low], box[low]), box[low] + least, panel[high]);
    } else if (low === 1 && kind === "door") {
      continue;
    } else if (grip.includes(lowSide)) {
      moved[low] = clamp(to(low), panel[low], box[high] - least);
    } else if (!grip) {
      moved[low] = clamp(to(low), panel[low], panel[high] - size);
      moved[high] = moved[low] + size;
    }
  }
  return moved;
}

// The keys of the wall file that take an opening from one box to another.
export function keysFor(from, to, kind, panel) {
  const sizes = (box) => [box[2] - box[0], box[3] - box[1]];
  const differ = (one, other) => Math.abs(one - other) > 1e-6;
  const [width, height] = sizes(to);
  const resized = sizes(from).some((size, i) => differ(size, sizes(to)[i]));
  return {
    ...(resized && { width, height }),
    // Left to its default, an opening would be centred again as its size changed.
    ...((resized || differ(from[0], to[0])) && { left: Math.max(to[0] - panel[0], 0) }),
    ...((resized || differ(from[1], to[1])) && kind !== "door" && { sill: Math.max(to[1], 0) }),
  };
}

// The keys of a new opening in the middle of the widest free stretch, or null if there is none.
export function room(kind, wall) {
  const [left, bottom, right, top] = wall.infill;
  const upright = ({ part, box }) => part === "ties" && box[3] - box[1] > box[2] - box[0];
  const taken = [...wall.openings, ...wall.regions.filter(upright)].map(({ box }) => box);
  let [start, widest] = [left, [left, left]];
  for (const box of [...taken.sort((a, b) => a[0] - b[0]), [right, 0, right, 0]]) {
    if (box[0] - start > widest[1] - widest[0]) widest = [start, box[0]];
    start = Math.max(start, box[2]);
  }
  const round = (mm) => 50 * Math.floor(mm / 50);
  const width = round(Math.min(USUAL[kind][0], 0.6 * (widest[1] - widest[0])));
  const height = round(Math.min(USUAL[kind][1], (kind === "door" ? 0.8 : 0.5) * (top - bottom)));
  if (Math.min(width, height) < SMALLEST) return null;
  const place = { left: (widest[0] + widest[1] - width) / 2 - left };
  if (kind !== "door") place.sill = round((top - height) / 2);
  return { width, height, ...place };
}
