import type { Designable } from "../../design/designable.js";
import { designableElement } from "../../design/subjects/element.js";
import { readElement } from "../../model/element/read-element.js";
import type { Input } from "../../model/input.js";

export function designable(input: Input): Designable {
  const { element, reader } = readElement(input);
  return designableElement(element, reader);
}
