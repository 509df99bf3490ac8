// Numbers as the commands print them, and the arrays that the server packs.

export function digits(value, count = 3) {
  if (Math.abs(value) < 1e-6) return "0";
  const size = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(count)))));
  return value.toFixed(Math.max(count - 1 - size, 0)).replace("-", "−");
}

export function signed(percent, places = 0) {
  const size = Math.abs(percent).toFixed(places);
  return `${Number(size) === 0 ? "" : percent < 0 ? "−" : "+"}${size}\u00a0%`;
}

export const plain = (value) => String(Number(value.toPrecision(6))).replace("-", "−");

export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

export function unpacked(base64, Kind = Float32Array) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Kind(bytes.buffer);
}
