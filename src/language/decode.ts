import { InputError } from "./errors.js";

export const MAX_FILE_BYTES = 2 ** 20;

/** The characters of Windows-1252 from 0x80 to 0x9f; all other bytes stand for their own code point. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The text of a file saved as UTF-8, UTF-16 or Windows-1252, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, name: string): string {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new InputError(`${name} is larger than the limit of 1 MiB`, undefined, "Check that this is a .scheme file.");
  }
  const text = decodeAs(bytes, utf16Encoding(bytes) ?? "utf-8") ?? decodeWindows1252(bytes);
  if (/[^\P{Cc}\s\x80-\x9f]/u.test(text)) {
    throw new InputError(`${name} is not a text file`, undefined, "Save it as plain text, in UTF-8.");
  }
  return text;
}

/** UTF-16 shows in its byte-order mark, or in the zero high bytes of ASCII characters. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (const [position, byte] of bytes.entries()) if (byte === 0) zeros[position % 2]++;
  if (Math.max(...zeros) <= bytes.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join("");
}
