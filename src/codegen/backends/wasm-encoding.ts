/** The part of the WebAssembly binary format that loops of vector arithmetic need. */

/** Bytes, nested in any way. */
export type Code = number | readonly Code[];

export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;
export const PAGE_BYTES = 65536;
export const MOST_PAGES = 65536;

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) | 128, ...unsigned(Math.floor(value / 128))];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

function simd(opcode: number): Code {
  return [0xfd, unsigned(opcode)];
}

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number, value: Code): Code => [value, 0x21, unsigned(index)],
  tee: (index: number, value: Code): Code => [value, 0x22, unsigned(index)],
};

/** Addresses wrap round at 2³², so one above 2³¹ can be computed as a negative number. */
export const i32 = {
  constant: (value: number): Code => [0x41, signed(value | 0)],
  load: (address: Code, offset: number): Code => [address, 0x28, 2, unsigned(offset)],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  subtract: (a: Code, b: Code): Code => [a, b, 0x6b],
  multiply: (a: Code, b: Code): Code => [a, b, 0x6c],
  less: (a: Code, b: Code): Code => [a, b, 0x48],
  toDouble: (a: Code): Code => [a, 0xb7],
};

/** The operations on pairs of doubles that are one instruction. Tests give masks of all ones or all zeros. */
export const VECTOR_OPERATIONS = {
  add: simd(0xf0),
  subtract: simd(0xf1),
  multiply: simd(0xf2),
  divide: simd(0xf3),
  negate: simd(0xed),
  abs: simd(0xec),
  sqrt: simd(0xef),
  floor: simd(0x75),
  min: simd(0xf6),
  max: simd(0xf7),
  equal: simd(0x47),
  notEqual: simd(0x48),
  less: simd(0x49),
  lessEqual: simd(0x4b),
  and: simd(0x4e),
  or: simd(0x50),
} as const;

export const f64x2 = {
  constant(first: number, second = first): Code {
    const view = new DataView(new ArrayBuffer(16));
    view.setFloat64(0, first, true);
    view.setFloat64(8, second, true);
    return [simd(0x0c), [...new Uint8Array(view.buffer)]];
  },
  load: (address: Code, offset: number): Code => [address, simd(0x00), 3, unsigned(offset)],
  loadSplat: (address: Code, offset: number): Code => [address, simd(0x0a), 3, unsigned(offset)],
  store: (address: Code, offset: number, value: Code): Code => [address, value, simd(0x0b), 3, unsigned(offset)],
  storeFirst: (address: Code, offset: number, value: Code): Code => [
    address,
    value,
    simd(0x5b),
    3,
    unsigned(offset),
    0,
  ],
  splat: (value: Code): Code => [value, simd(0x14)],
  lane: (vector: Code, lane: number): Code => [vector, simd(0x21), lane],
  withSecond: (vector: Code, value: Code): Code => [vector, value, simd(0x22), 1],
  select: (mask: Code, yes: Code, no: Code): Code => [yes, no, mask, simd(0x52)],
};

export function call(index: number, args: readonly Code[]): Code {
  return [args, 0x10, unsigned(index)];
}

export function when(test: Code, body: Code): Code {
  return [test, 0x04, 0x40, body, 0x0b];
}

export function repeatWhile(test: Code, body: Code): Code {
  return when(test, [0x03, 0x40, body, test, 0x0d, 0, 0x0b]);
}

/** A function of three i32 parameters that returns nothing. */
export interface Procedure {
  /** The type of each local after the parameters. */
  readonly locals: readonly number[];
  readonly body: Code;
}

/** A function of doubles, imported from the module `math`. */
export interface MathImport {
  readonly name: string;
  readonly arity: number;
}

function flattened(code: Code, bytes: number[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else for (const part of code) flattened(part, bytes);
  return bytes;
}

function list(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

function sized(code: Code): Code {
  return list(flattened(code));
}

function name(text: string): Code {
  return list([...text].map((character) => character.charCodeAt(0)));
}

/** A module that imports `env.memory` and exports each procedure under its number. The imported functions come first. */
export function encodeModule(
  imports: readonly MathImport[],
  procedures: readonly Procedure[],
  shared: boolean,
): Uint8Array<ArrayBuffer> {
  const { i32: word, f64: double } = TYPE;
  const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
  const signature = (parameters: number[], results: number[]): Code => [0x60, list(parameters), list(results)];
  const memory = [name("env"), name("memory"), 2, shared ? 3 : 1, 0, unsigned(MOST_PAGES)];
  const module = [
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [
      signature([word, word, word], []),
      signature([double], [double]),
      signature([double, double], [double]),
    ]),
    section(2, [memory, ...imports.map((each) => [name("math"), name(each.name), 0, each.arity])]),
    section(
      3,
      procedures.map(() => 0),
    ),
    section(
      7,
      procedures.map((_, k) => [name(`${k}`), 0, unsigned(imports.length + k)]),
    ),
    section(
      10,
      procedures.map(({ locals, body }) => sized([list(locals.map((type) => [1, type])), body, 0x0b])),
    ),
  ];
  return Uint8Array.from(flattened(module));
}
