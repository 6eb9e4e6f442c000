/** Names that are safe in every target language, so that a scheme's code has the same names in all of them. */
import { ELEMENTARY } from "../program.js";

const KEYWORDS = `
  abstract and any arguments as assert async auto await boolean break case catch char class classdef const continue
  debugger def default del delete do double elif else elseif end endfor endfunction endif endwhile enum eval except
  export extends extern false final finally float for from function global goto if implements import in inline
  instanceof int interface is lambda let long new none nonlocal not null number or otherwise package parfor pass
  persistent private protected public raise register restrict return self short signed sizeof spmd static struct super
  switch this throw true try typedef typeof undefined union unsigned until var void volatile while with yield`;

/** What the generated code itself names, and what the libraries that it uses define. */
const OWN = `
  abs add_entry allocate as_text band band_add_entry band_create band_factor band_reset band_solve band_start_row block
  calloc change console create deal destroy dp entries_at errno error exchange fabs factorize first float64array floor
  fold fprintf free gather goal grid i inf infinity integer iteration j k larger last line linux logical main math max
  maxval merge min move_alloc nan norm np nx ny nz p place plane point pow prepare print print_rows printf ptrdiff_t range
  ranks real relative_change reset reshape row s scheme select setup size size_t smaller spare sqrt start start_row stderr
  stdin stdout step steps substitute unix wrap zeros zip constructor`;

const RESERVED = new Set([...`${KEYWORDS} ${OWN}`.trim().split(/\s+/), ...ELEMENTARY]);
/** Macros of the C headers are in capitals with an underscore, or begin like these. */
const MACRO = /^(?:(?:mpi|ompi|omp|m|fp|exit|seek|huge|rand)_.*|eof|bufsiz|edom|erange)$/i;
const LONGEST = 40;

/** Gives each name an identifier in ASCII that differs from all others even if case is ignored. */
export class Identifiers {
  private readonly taken = new Set(RESERVED);
  private readonly known = new Map<string, string>();

  of(name: string): string {
    const identifier = this.known.get(name) ?? this.fresh(name);
    this.known.set(name, identifier);
    return identifier;
  }

  fresh(wanted: string): string {
    const ascii = wanted.normalize("NFD").replace(/\p{M}/gu, "").replace(/\W+/g, "_").slice(0, LONGEST);
    const base = /^[A-Za-z]/.test(ascii) && !MACRO.test(ascii) ? ascii : `v_${ascii.replace(/^_+/, "")}`;
    let identifier = base;
    for (let k = 1; this.taken.has(identifier.toLowerCase()); k++) identifier = `${base}_${k === 1 ? "" : k}`;
    this.taken.add(identifier.toLowerCase());
    return identifier;
  }

  /** The names that had to change, with their identifiers. */
  changed(): [string, string][] {
    return [...this.known].filter(([name, identifier]) => name !== identifier);
  }
}
