/** Whether Node's modules can be loaded. Code in `*.node.ts` files is imported only after asking. */
export function isNode(): boolean {
  return globalThis.process?.versions?.node !== undefined;
}
