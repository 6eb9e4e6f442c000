/** Integration to a tolerance, for checks that need a trustworthy solution rather than a particular method. */
import { checkDeadline } from "../../algebra/limits.js";
import { catalogFile } from "../../catalog/catalog.js";
import { readDocument } from "../../language/document.js";
import type { Method } from "../../model/integrator.js";
import { readIntegrator } from "../../model/integrators/read-integrator.js";
import { AdaptiveMarch } from "./march.js";
import { createStepper } from "./stepper.js";
import type { RightSide } from "./system.js";

/** The error is estimated from two half steps, which does not depend on the form of the equations. */
const EXPLICIT = { name: "fehlberg78", order: 7 };
const IMPLICIT = { name: "radau5", order: 5 };

const methods = new Map<string, Method>();

/** An integrator of the catalogue that has no parameters. */
export function methodNamed(name: string): Method {
  const document = readDocument(catalogFile(name));
  const input = { document, settings: [], load: catalogFile, readFile: () => new Uint8Array(), warn: () => undefined };
  const method = methods.get(name) ?? readIntegrator(input).method;
  methods.set(name, method);
  return method;
}

/** A function that takes a state from one time to another, forwards or backwards, with local errors below tolerance·(1 + |y|). */
export function accurateIntegrator(
  { size, rate }: { size: number; rate: RightSide },
  tolerance: number,
  isStiff = false,
): (state: Float64Array, from: number, to: number) => void {
  const { name, order } = isStiff ? IMPLICIT : EXPLICIT;
  let [origin, direction] = [0, 1];
  const stepper = createStepper(methodNamed(name), {
    size,
    rate: (elapsed, state, slope) => {
      rate(origin + direction * elapsed, state, slope);
      for (let k = 0; k < size; k++) slope[k] *= direction;
    },
  });
  return (state, from, to) => {
    [origin, direction] = [from, Math.sign(to - from)];
    const march = new AdaptiveMarch(stepper, state, { tolerance, order, embedded: false });
    for (const length = Math.abs(to - from); march.t < length; checkDeadline()) march.advance(length);
  };
}
