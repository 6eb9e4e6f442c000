/** A loop as a WebAssembly procedure that computes two points with each instruction. */
import { range } from "../../algebra/combinatorics.js";
import { COMMAND } from "../backend.js";
import { type Access, type Frequency, frequenciesOf, type Loop } from "../loop.js";
import { ELEMENTARY, type Instruction } from "../program.js";
import {
  type Code,
  call,
  f64x2,
  i32,
  local,
  type MathImport,
  type Procedure,
  repeatWhile,
  TYPE,
  VECTOR_OPERATIONS,
  when,
} from "./wasm-encoding.js";

/** What has no instruction is left to JavaScript's Math, one point at a time. */
export const MATH_IMPORTS: readonly MathImport[] = [
  ...ELEMENTARY.map((name) => ({ name, arity: 1 })),
  { name: "pow", arity: 2 },
];

const [COMMAND_AT, FIRST, END] = [0, 1, 2];
/** A short body is repeated, which spreads the cost of the loop's own test. */
const UNROLLED = { longestBody: 40, pairs: 4 };

export function procedureOf(loop: Loop): Procedure {
  return new LoopEncoder(loop).procedure();
}

class LoopEncoder {
  private readonly locals: number[] = [];
  private readonly frequencies: readonly Frequency[];
  private readonly indices: readonly number[];
  /** For each array: the address of its point 0, and of its lowest access at the current point. */
  private readonly bases: readonly number[];
  private readonly pointers: readonly number[];
  private readonly lowest: readonly number[];
  private readonly values: readonly number[];
  /** The locals that hold what the body being written has loaded, by array and distance. Neighbouring pairs share them. */
  private loaded = new Map<string, number>();

  constructor(private readonly loop: Loop) {
    const { box, arrays, program, inputs, outputs } = loop;
    const declare = (type: number) => (): number => END + this.locals.push(type);
    this.frequencies = frequenciesOf(loop);
    this.indices = box.map(declare(TYPE.i32));
    this.bases = arrays.map(declare(TYPE.i32));
    this.pointers = arrays.map(declare(TYPE.i32));
    this.values = program.instructions.map(declare(TYPE.v128));
    const accesses = [...inputs.filter((input) => input.kind === "array"), ...outputs];
    this.lowest = arrays.map((_, slot) =>
      Math.min(...accesses.filter((each) => each.slot === slot).map(({ distance }) => distance)),
    );
  }

  procedure(): Procedure {
    const bases = this.bases.map((base, slot) =>
      local.set(base, i32.add(address(COMMAND.arrays + slot), i32.constant(8 * this.lowest[slot]))),
    );
    const nest = range(this.loop.box.length - 1).reduce((body: Code, k) => {
      const [index, [first, end]] = [this.indices[k + 1], this.boundsOf(k + 1)];
      return [local.set(index, first), repeatWhile(i32.less(local.get(index), end), [body, increase(index, 1)])];
    }, this.row());
    return { locals: this.locals, body: [bases, this.instructions("once", 0, false), nest] };
  }

  private boundsOf(axis: number): [first: Code, end: Code] {
    const { box } = this.loop;
    return axis === box.length - 1
      ? [local.get(FIRST), local.get(END)]
      : [i32.constant(box[axis][0]), i32.constant(box[axis][1] + 1)];
  }

  /** Several pairs at a time, then single pairs, then the odd point. */
  private row(): Code {
    const { box, strides } = this.loop;
    const [index, [first, end]] = [this.indices[0], this.boundsOf(0)];
    const place = this.indices
      .map((each, axis) => i32.multiply(local.get(each), i32.constant(8 * strides[axis])))
      .reduce(i32.add);
    const hasLeft = (points: number): Code => i32.less(local.get(index), i32.subtract(end, i32.constant(points - 1)));
    const inPairs = (pairs: number): Code => {
      this.loaded = new Map();
      return repeatWhile(hasLeft(2 * pairs), [
        range(pairs).map((pair) => this.points(2 * pair, true)),
        increase(index, 2 * pairs),
        this.pointers.map((pointer) => increase(pointer, 16 * pairs)),
      ]);
    };
    const isThin = box[0][0] === box[0][1];
    const isShort = this.frequencies.filter((frequency) => frequency === "point").length <= UNROLLED.longestBody;
    return [
      local.set(index, first),
      this.pointers.map((pointer, slot) => local.set(pointer, i32.add(local.get(this.bases[slot]), place))),
      this.instructions("row", 0, false),
      isThin ? [] : [isShort ? inPairs(UNROLLED.pairs) : [], inPairs(1)],
      when(hasLeft(1), this.points(0, false)),
    ];
  }

  /** Computes and stores one point or a pair, `shift` points after the current one. */
  private points(shift: number, isPair: boolean): Code {
    const { outputs, program } = this.loop;
    const store = isPair ? f64x2.store : f64x2.storeFirst;
    const stores = outputs.map((output, k) =>
      store(...this.placeOf(output, shift), local.get(this.values[program.results[k]])),
    );
    return [this.instructions("point", shift, isPair), stores];
  }

  private placeOf({ slot, distance }: Access, shift: number): [address: Code, offset: number] {
    return [local.get(this.pointers[slot]), 8 * (distance + shift - this.lowest[slot])];
  }

  private instructions(frequency: Frequency, shift: number, isPair: boolean): Code {
    return this.loop.program.instructions.map((instruction, k) =>
      this.frequencies[k] === frequency ? local.set(this.values[k], this.value(instruction, shift, isPair)) : [],
    );
  }

  private value(instruction: Instruction, shift: number, isPair: boolean): Code {
    if (instruction.operation === "constant") return f64x2.constant(instruction.value);
    if (instruction.operation === "input") return this.input(instruction.index, shift, isPair);
    const { operation } = instruction;
    const args = instruction.args.map((arg) => local.get(this.values[arg]));
    if (operation === "select") return f64x2.select(args[0], args[1], args[2]);
    if (operation in VECTOR_OPERATIONS) return [args, VECTOR_OPERATIONS[operation as keyof typeof VECTOR_OPERATIONS]];
    const imported = MATH_IMPORTS.findIndex(({ name }) => name === (operation === "power" ? "pow" : operation));
    const inLane = (lane: number): Code =>
      call(
        imported,
        args.map((arg) => f64x2.lane(arg, lane)),
      );
    return isPair ? f64x2.withSecond(f64x2.splat(inLane(0)), inLane(1)) : f64x2.splat(inLane(0));
  }

  private pair(access: Access, shift: number): Code {
    const key = `${access.slot} ${access.distance + shift}`;
    const known = this.loaded.get(key);
    if (known !== undefined) return local.get(known);
    const holder = END + this.locals.push(TYPE.v128);
    this.loaded.set(key, holder);
    return local.tee(holder, f64x2.load(...this.placeOf(access, shift)));
  }

  private input(index: number, shift: number, isPair: boolean): Code {
    const input = this.loop.inputs[index];
    if (input.kind === "scalar") return f64x2.loadSplat(address(COMMAND.scalars), 8 * input.position);
    if (input.kind === "array")
      return isPair ? this.pair(input, shift) : f64x2.loadSplat(...this.placeOf(input, shift));
    const both = f64x2.splat(i32.toDouble(local.get(this.indices[input.axis])));
    return input.axis === 0 ? [both, f64x2.constant(shift, shift + 1), VECTOR_OPERATIONS.add] : both;
  }
}

/** The address of the double whose place a word of the command holds. */
function address(word: number): Code {
  return i32.multiply(i32.load(i32.multiply(local.get(COMMAND_AT), i32.constant(4)), 4 * word), i32.constant(8));
}

function increase(variable: number, by: number): Code {
  return local.set(variable, i32.add(local.get(variable), i32.constant(by)));
}
