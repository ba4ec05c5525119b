const POLYNOMIAL = 0xedb88320;
/** Polynomials are held with their lowest power in the highest bit. */
const X_TO_THE_8 = 1 << 23;

const timesX = (value: number) => (value & 1 ? POLYNOMIAL ^ (value >>> 1) : value >>> 1);

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = timesX(value);
  return value;
});

/** CRC-32, as in zip and gzip. `before` is that of the bytes that came earlier. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = TABLE[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The CRC-32 of two runs of bytes, from that of each: every byte of the second multiplies the first by x⁸. */
export function joinCrc32(first: number, second: number, secondLength: number): number {
  let shifted = first;
  for (let power = X_TO_THE_8, left = secondLength; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) shifted = multiply(shifted, power);
    power = multiply(power, power);
  }
  return (shifted ^ second) >>> 0;
}

function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 31, term = b; bit >= 0; bit--, term = timesX(term)) if ((a >>> bit) & 1) product ^= term;
  return product;
}
