/** The text of a Gmsh file, ASCII version 2.2 or 4.1, as lists of nodes and elements. */
import { checkDeadline } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import type { Source, Span } from "../../language/source.js";
import type { Point } from "../../numerics/simplex.js";

export interface GmshElement {
  readonly type: number;
  readonly nodes: readonly number[];
  /** The numbers of its physical groups. */
  readonly groups: readonly number[];
  readonly span: Span;
}

export interface GmshFile {
  readonly nodes: Map<number, Point>;
  readonly elements: GmshElement[];
  /** By "dimension number". */
  readonly groupNames: Map<string, string>;
}

const SAVE_HINT = "Save it from Gmsh as ASCII, with -format msh41 or -format msh22.";

export function readGmshSections(source: Source): GmshFile {
  const lines = new Lines(source);
  if (lines.isAtEnd() || lines.next() !== "$MeshFormat") throw lines.error("this is not a Gmsh mesh", SAVE_HINT);
  const [version, isBinary] = lines.numbers(3);
  if (isBinary) throw lines.error("the mesh is binary", SAVE_HINT);
  if (![2, 2.1, 2.2, 4.1].includes(version)) throw lines.error(`version ${version} cannot be read`, SAVE_HINT);
  lines.expect("$EndMeshFormat");
  const file: GmshFile = { nodes: new Map(), elements: [], groupNames: new Map() };
  const entities = new Map<string, number[]>();
  while (!lines.isAtEnd()) {
    const name = /^\$(\w+)$/.exec(lines.next())?.[1];
    if (!name) throw lines.error("expected a section such as $Nodes");
    if (name === "PhysicalNames") readNames(lines, file);
    else if (name === "Entities") readEntities(lines, entities);
    else if (name === "PartitionedEntities") throw lines.error("the mesh is partitioned", "Save it in one piece.");
    else if (name === "Nodes") (version < 4 ? readNodeList : readNodeBlocks)(lines, file);
    else if (name === "Elements") (version < 4 ? readElementList : readElementBlocks)(lines, file, entities);
    else {
      while (lines.next() !== `$End${name}`);
      continue;
    }
    lines.expect(`$End${name}`);
  }
  return file;
}

function readNames(lines: Lines, { groupNames }: GmshFile): void {
  for (let [count] = lines.integers(1); count > 0; count--) {
    const match = /^(\d)\s+(\d+)\s+"(.*)"$/.exec(lines.next());
    if (!match) throw lines.error('expected a physical name, such as 1 5 "wall"');
    groupNames.set(`${match[1]} ${match[2]}`, match[3]);
  }
}

/** A point has three coordinates before its physical groups, and any other entity has the six of its bounding box. */
function readEntities(lines: Lines, entities: Map<string, number[]>): void {
  for (const [dimension, count] of lines.integers(4).entries()) {
    const place = dimension === 0 ? 4 : 7;
    for (let k = 0; k < count; k++) {
      const fields = lines.numbers(place + 1);
      entities.set(`${dimension} ${fields[0]}`, fields.slice(place + 1, place + 1 + fields[place]).map(Math.abs));
    }
  }
}

function addNode(lines: Lines, { nodes }: GmshFile, id: number, point: Point): void {
  if (nodes.has(id)) throw lines.error(`node ${id} is given twice`);
  nodes.set(id, point);
}

function readNodeList(lines: Lines, file: GmshFile): void {
  for (let [count] = lines.integers(1); count > 0; count--) {
    const [id, x, y, z] = lines.numbers(4);
    addNode(lines, file, id, [x, y, z]);
  }
}

function readNodeBlocks(lines: Lines, file: GmshFile): void {
  for (let [blocks] = lines.integers(4); blocks > 0; blocks--) {
    const ids: number[] = [];
    for (let count = lines.integers(4)[3]; count > 0; count--) ids.push(lines.integers(1)[0]);
    for (const id of ids) addNode(lines, file, id, lines.numbers(3).slice(0, 3));
  }
}

function readElementList(lines: Lines, { elements }: GmshFile): void {
  for (let [count] = lines.integers(1); count > 0; count--) {
    const [, type, tagCount, ...rest] = lines.integers(4);
    const groups = tagCount > 0 && rest[0] !== 0 ? [rest[0]] : [];
    elements.push({ type, nodes: rest.slice(Math.max(0, tagCount)), groups, span: lines.span });
  }
}

function readElementBlocks(lines: Lines, { elements }: GmshFile, entities: ReadonlyMap<string, number[]>): void {
  for (let [blocks] = lines.integers(4); blocks > 0; blocks--) {
    const [dimension, entity, type, count] = lines.integers(4);
    const groups = entities.get(`${dimension} ${entity}`) ?? [];
    for (let k = 0; k < count; k++)
      elements.push({ type, nodes: lines.integers(2).slice(1), groups, span: lines.span });
  }
}

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** The lines that are not blank, one at a time. No count in the file is trusted with memory: each line must be there. */
class Lines {
  /** The line that was read last. */
  span: Span;
  private readonly pattern = /\S[^\r\n]*/g;
  private ahead: RegExpExecArray | null;
  private count = 0;

  constructor(private readonly source: Source) {
    this.span = { source, start: 0, end: 0 };
    this.ahead = this.pattern.exec(source.text);
  }

  isAtEnd(): boolean {
    return this.ahead === null;
  }

  next(): string {
    const { ahead, source } = this;
    if (!ahead) throw this.error("the file ends too early");
    if (++this.count % 4096 === 0) checkDeadline();
    this.span = { source, start: ahead.index, end: ahead.index + ahead[0].length };
    this.ahead = this.pattern.exec(source.text);
    return ahead[0].trim();
  }

  expect(line: string): void {
    if (this.next() !== line) throw this.error(`expected ${line}`, "A count above may be wrong.");
  }

  /** A line of at least so many numbers. */
  numbers(least: number): number[] {
    const values = this.next()
      .split(/\s+/)
      .map((field) => (DECIMAL.test(field) ? Number(field) : Number.NaN));
    if (values.length < least || !values.every(Number.isFinite)) throw this.error(`expected ${least} or more numbers`);
    return values;
  }

  integers(least: number): number[] {
    const values = this.numbers(least);
    if (!values.every(Number.isSafeInteger)) throw this.error("expected whole numbers");
    return values;
  }

  error(reason: string, hint?: string): InputError {
    return new InputError(reason, this.span, hint);
  }
}
