/** What the page keeps across a reload. A browser may forbid storage, and the page works without it. */

type Key = "draft" | "theme";

export function recall(key: Key): string | undefined {
  try {
    return localStorage.getItem(`schemescope-${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Whether the value was kept. */
export function keep(key: Key, value: string): boolean {
  try {
    localStorage.setItem(`schemescope-${key}`, value);
    return true;
  } catch {
    return false;
  }
}
