/** What a link or a draft holds. Links are kept by users, so every version of the format must go on opening. */

export interface Session {
  readonly text: string;
  /** The sliders that were moved, as typed. */
  readonly values: Readonly<Record<string, string>>;
  /** The texts of the pinned schemes. */
  readonly pins: readonly string[];
}

/** Version 1: the session as JSON, in UTF-8, in URL-safe Base64. */
const PREFIX = "#v1=";

export function toFragment({ text, values, pins }: Session): string {
  const bytes = new TextEncoder().encode(JSON.stringify({ text, values, pins }));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the fragment is damaged, or of a later version. */
export function fromFragment(fragment: string): Session | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const json = new TextDecoder("utf-8", { fatal: true }).decode(
      Uint8Array.from(binary, (character) => character.charCodeAt(0)),
    );
    const { text, values = {}, pins = [] } = JSON.parse(json) as Session;
    const wellFormed =
      Array.isArray(pins) && [text, ...Object.values(values), ...pins].every((each) => typeof each === "string");
    return wellFormed ? { text, values, pins } : undefined;
  } catch {
    return undefined;
  }
}
